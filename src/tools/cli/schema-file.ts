import { createReadStream, existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Fields, isPlain } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { type Contract, isContract } from '../validate/contract.js';
import { compileTeamSchema, partsOf } from '../validate/schemas.js';
import { sidesOf } from './contract/markers.js';
import { mergeContracts } from './contract/merge.js';
import { decoded, findUndecodable } from './read/decode.js';
import { parseExact } from './read/exact.js';
import { parse } from './read/scan.js';
import { systemReason } from './usage.js';

async function readText(file: string | URL): Promise<string> {
  let text = '';
  for await (const part of decoded(createReadStream(file))) text += part;
  // Read as anything else, the byte would change a field's name, and `--update` would write that back.
  const index = findUndecodable(text);
  if (index >= 0)
    throw new Error(`line ${text.slice(0, index).split('\n').length} is not UTF-8; save the file as UTF-8`);
  return text.replace(/^\ufeff/, '');
}

function parseObject(text: string): Fields {
  const schema: unknown = JSON.parse(text);
  if (!isPlain(schema)) throw new Error('it does not hold a JSON object');
  return schema;
}

export async function readJsonObject(file: string | URL): Promise<Fields> {
  const text = await readText(file);
  if (!sidesOf(text)) return parseObject(text);
  const advice = text.includes('cologne infer')
    ? `; to keep both sides, run: ${updateCommand(`${file}`, [])}`
    : '';
  throw new Error(`it holds git's conflict markers${advice}`);
}

const forShell = (path: string) => (/^[\w./@:+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);

export const updateCommand = (contract: string, logs: string[]): string =>
  ['npx cologne infer --update', ...[contract, ...logs].map(forShell)].join(' ');

/** Runs `read`, and says of any failure that it is about `subject`. */
export async function reading<Result>(subject: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    throw new Error(`${subject}: ${systemReason(error).replace(/^cologne: /, '')}`);
  }
}

export function asContract(schema: Fields): Contract {
  if (isContract(schema)) return schema;
  throw new Error('it lacks the "$comment" and "anyOf" that "cologne infer" writes');
}

/** Throws at a fault in a contract. One that refers to other files is left to `validate`, which reads those. */
export function checkContract(contract: Contract): void {
  if (!/"\$ref":"[^#]/.test(JSON.stringify(contract))) compileTeamSchema(contract);
}

/** A contract as its file has it. If that holds conflict markers, it is both sides merged. */
export async function readForUpdate(file: string): Promise<{ contract: Contract; wasConflicted: boolean }> {
  const text = await readText(file);
  const sides = sidesOf(text);
  if (!sides) return { contract: asContract(parseObject(text)), wasConflicted: false };
  const parseSide = (side: string) => {
    // Where both branches rewrote one field, git may interleave their lines, or keep the key twice.
    if (parse(side) !== undefined && parseExact(side).repeated.length === 0)
      return asContract(parseObject(side));
    throw new Error(
      `the sides of its conflict cannot be told apart; take one with "git checkout --ours ${forShell(file)}", and update that from a log of the merged code`,
    );
  };
  return { contract: mergeContracts(parseSide(sides[0]), parseSide(sides[1])), wasConflicted: true };
}

/** A schema, with the files that its `$ref`s name by a relative path bundled into it. Nothing is fetched. */
export async function readSchema(file: string): Promise<Fields> {
  const root = await readJsonObject(file);
  const all = new Map([[pathToFileURL(file).href, root]]);
  // The loop reaches the files that it adds.
  for (const [base, schema] of all) {
    for (const part of partsOf(schema)) {
      if (!isString(part.$ref) || /^(#|\/\/|[a-z][\w+.-]*:)/i.test(part.$ref)) continue;
      const url = new URL(part.$ref, base);
      const [target = ''] = url.href.split('#');
      if (!existsSync(new URL(target)) || target === base) continue;
      part.$ref = url.href;
      if (all.has(target)) continue;
      all.set(target, await reading(fileURLToPath(target), () => readJsonObject(new URL(target))));
    }
  }
  if (all.size === 1) return root;
  const [first, ...others] = [...all].map(([$id, { $schema, ...schema }]) => ({ ...schema, $id }));
  const bundled = Object.fromEntries(others.map((schema, index) => [`file ${index}`, schema]));
  return { ...root, $id: first?.$id, $defs: { ...(root.$defs as Fields), ...bundled } };
}
