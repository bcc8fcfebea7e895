/** The `process` of Node or its like. That of a page has no functions, and those of Next.js's edge runtime throw. */
export const nodeProcess = (globalThis.process?.versions?.node ? globalThis.process : undefined) as
  | (NodeJS.Process & { _exiting?: boolean })
  | undefined;
