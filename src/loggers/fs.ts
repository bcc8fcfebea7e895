// In CommonJS, the bundler copies all of the module for each file that imports it, which slows the start.
export { default as fs } from 'node:fs';
