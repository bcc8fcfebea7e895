#!/usr/bin/env node
import { main } from '../tools/cli/main.js';

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
