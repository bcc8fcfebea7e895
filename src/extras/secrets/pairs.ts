import { REDACTED } from '../../record/redaction.js';
import { attempt, type Fields, put } from '../../support/kinds.js';
import { isString } from '../../support/options.js';
import { isSecretName } from './names.js';

// Validators, HTTP libraries and cloud APIs keep a name as a value, beside the value that it names.

const NAME_KEYS = ['name', 'key', 'path', 'field', 'param', 'property', 'header', 'label', 'Name', 'Key'];
const VALUE_KEYS = ['value', 'values', 'originalValue', 'input', 'received', 'args', 'Value'];
/** The private members of a JSON Web Key. */
const JWK_KEYS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'k'];
/** Lists of headers and of arguments are short. */
const MAX_PAIRS = 1000;

const isName = (value: unknown) =>
  isString(value) && value.length <= 100 && !/[\s=]/.test(value) && isSecretName(value);

/** The scheme of a credential says what went wrong, and is no secret. */
const hidden = (value: unknown) =>
  `${(isString(value) && /^(Basic|Bearer) /.exec(value)?.[0]) || ''}${REDACTED}`;

/** `[name, value]`, names and values in turns as in `rawHeaders`, and `--name value` among arguments. */
function screenList(list: unknown[]): unknown[] | undefined {
  let copy: unknown[] | undefined;
  for (let index = 0; index < Math.min(list.length - 1, MAX_PAIRS); index++) {
    const name = list[index];
    const isPlaced = (index % 2 === 0 && list.length % 2 === 0) || (isString(name) && name.startsWith('--'));
    if (!isPlaced || !isName(name)) continue;
    // The list may be huge and sparse. No limit lets so much of it through.
    copy ??= Object.assign(list.slice(0, 1_000_000), { length: list.length });
    copy[++index] = hidden(list[index]);
  }
  return copy;
}

function screenObject(object: Fields): Fields | undefined {
  const keys = ('kty' in object ? JWK_KEYS : VALUE_KEYS).filter((key) => key in object);
  if (keys.length === 0) return undefined;
  // A path may be a list of keys.
  const isNamed = (key: string) => attempt(() => [object[key]].flat().some(isName));
  if (!('kty' in object) && !NAME_KEYS.some(isNamed)) return undefined;
  const copy = Object.create(Object.getPrototypeOf(object));
  for (const key of Object.keys(object))
    put(
      copy,
      key,
      attempt(() => object[key]),
    );
  for (const key of keys)
    Object.defineProperty(copy, key, {
      value: hidden(attempt(() => object[key])),
      enumerable: Object.hasOwn(copy, key),
    });
  return copy;
}

export const screen = <Value extends object>(value: Value): Value | undefined =>
  attempt(
    () => (Array.isArray(value) ? screenList(value) : screenObject(value as Fields)) as Value | undefined,
  );
