import cologne from './own.js';

// A page gets the least that code which finds a `process` goes on to read, and nothing that says Node.
globalThis.process ??= { browser: true, env: {}, versions: {} } as unknown as NodeJS.Process;
globalThis.process.logging ??= cologne;
