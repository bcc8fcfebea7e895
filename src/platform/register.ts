import cologne from './own.js';

// A page gets the least that code which finds a `process` goes on to read, and nothing that says Node.
globalThis.process ??= { browser: true, env: {}, versions: {} } as unknown as NodeJS.Process;
// Next.js gives edge code a stub that throws for each enumerable function of `process`, so this one is not.
if (!globalThis.process.logging)
  Object.defineProperty(globalThis.process, 'logging', {
    value: cologne,
    writable: true,
    configurable: true,
    enumerable: false,
  });
