import { createReadStream, existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Fields, isPlain } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { partsOf } from '../validate/schemas.js';
import { decoded } from './read/decode.js';
import { systemReason } from './usage.js';

export async function readJsonObject(file: string | URL): Promise<Fields> {
  let text = '';
  for await (const part of decoded(createReadStream(file))) text += part;
  const schema: unknown = JSON.parse(text.replace(/^\ufeff/, ''));
  if (!isPlain(schema)) throw new Error('it does not hold a JSON object');
  return schema;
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
      const other = await readJsonObject(new URL(target)).catch((error) => {
        throw new Error(`${fileURLToPath(target)}: ${systemReason(error)}`);
      });
      all.set(target, other);
    }
  }
  if (all.size === 1) return root;
  const [first, ...others] = [...all].map(([$id, { $schema, ...schema }]) => ({ ...schema, $id }));
  const bundled = Object.fromEntries(others.map((schema, index) => [`file ${index}`, schema]));
  return { ...root, $id: first?.$id, $defs: { ...(root.$defs as Fields), ...bundled } };
}
