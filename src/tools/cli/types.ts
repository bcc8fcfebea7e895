import { dirname } from 'node:path';
import { quote } from '../validate/problem.js';
import { loggedFields } from './contract/logged-fields.js';
import { Printer } from './output.js';
import { asContract, checkContract, reading, readJsonObject } from './schema-file.js';
import { EXIT, readOptions, UsageError } from './usage.js';

export const usage = `Usage: cologne types CONTRACT

Prints a .d.ts file for a contract from "cologne infer". In a TypeScript project that
includes the file, a field of the wrong type is a compile error, and the editor
completes the names of fields. A field that the contract lacks still compiles.

It needs the package json-schema-to-typescript.

Options:
  -h, --help         show this help

Exit code: 0 done, 2 wrong usage or a contract that cannot be used.

Example:
  cologne types logs.schema.json > src/logs.d.ts
`;

async function loadCompiler() {
  try {
    return (await import('json-schema-to-typescript')).compile;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new Error('a package is missing; run: npm install --save-dev json-schema-to-typescript');
  }
}

// An overload that is merged into an interface is tried before the interface's own.
const declarations = (logs: string) => `// Made by "cologne types". Run that again when the contract changes.
import type { CologneLog } from "cologne";
import type { ContractLog } from "cologne/types";

${logs}
declare module "cologne/types" {
  interface ProcessLogging {
    <Name extends string>(name: Name): ContractLog<Logs, Name>;
  }
  interface Provider {
    <Name extends string>(name: Name): ContractLog<Logs, Name, CologneLog>;
  }
}
`;

export async function run(args: string[]): Promise<number> {
  const [file, ...others] = readOptions(args, {}).paths;
  if (file === undefined || others.length > 0) throw new UsageError('give one contract');
  const compile = await loadCompiler();
  const output = new Printer();
  await reading(file, async () => {
    const contract = asContract(await readJsonObject(file));
    // A misspelt type would quietly become `unknown`.
    checkContract(contract);
    const { schema, untyped } = loggedFields(contract);
    const logs = await compile(schema as Parameters<typeof compile>[0], 'Logs', {
      bannerComment: '',
      cwd: dirname(file),
      // A call's array is seldom typed as a tuple, so its length is left to `validate`.
      ignoreMinAndMaxItems: true,
      $refOptions: { resolve: { http: false } },
    });
    output.write(declarations(logs));
    for (const title of untyped)
      output.warn(`${quote(title)} stays untyped: TypeScript cannot tell its names from others.`);
  });
  await output.flush();
  return EXIT.fine;
}
