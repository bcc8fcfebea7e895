// Makes a provider that meets the level Calls out of any logger. It needs no Cologne: copy it together with one of the
// files beside it, and put that file's default export on process.logging.
import { types } from 'node:util';

const isError = types.isNativeError;
const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];
const NAME = /^[\p{L}\p{N}_$]+(\.[\p{L}\p{N}_$]+)*/u;

const levelOf = (level) =>
  typeof level === 'number' ? level : METHODS.indexOf(level === 'warning' ? 'warn' : level);
const isObject = (value) => typeof value === 'object' && value !== null;
const isPlain = (value) =>
  isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
const has = (value, key) => isObject(value) && (Object.hasOwn(value, key) || (key in value && !(key in {})));
const text = (value) => (isObject(value) && !isError(value) ? JSON.stringify(value) : String(value));

function attempt(work, fallback) {
  try {
    return work();
  } catch {
    return fallback;
  }
}

/** The value for the text after a `%`, and the length of its name. Takes a printf value out of `args`. */
function find(word, args) {
  for (const keys of [[word], NAME.exec(word)?.[0].split('.') ?? []]) {
    if (keys[0]?.length === 1 && /[sdifjoO]/.test(keys[0]) && args.length > 0 && !has(args[0], keys[0]))
      break;
    let value = args.findLast((arg) => has(arg, keys[0]));
    let used = 0;
    while (used < keys.length && has(value, keys[used])) value = value[keys[used++]];
    if (used > 0 && (used === keys.length || !isObject(value)))
      return [value, keys.slice(0, used).join('.').length];
  }
  return /^[sdifjoO]\b/.test(word) && args.length > 0 ? [args.shift(), 1] : undefined;
}

/** Reads a call. An instance lends the message what that names, and nothing more: it may hold credentials. */
function read(first, given) {
  const args = given.map((arg) => (typeof arg === 'function' ? arg() : arg));
  let message = typeof first === 'string' && args.length > 0 ? first : text(first).replaceAll('%', '%%');
  for (let at = message.indexOf('%'); at >= 0; ) {
    const [word] = message.slice(at + 1).split(' ', 1);
    const [value, length] = word[0] === '%' ? ['%', 1] : (find(word, args) ?? ['%', 0]);
    const start = message.slice(0, at) + text(value);
    message = start + message.slice(at + 1 + length);
    at = message.indexOf('%', start.length);
  }
  const appended = args.filter((arg) => !isObject(arg) && arg !== undefined).map(text);
  const fields = Object.assign({}, ...args.filter(isPlain));
  return { message: [message, ...appended].join(' '), fields, error: [first, ...args].find(isError) };
}

function open(backend, name, bound) {
  const enabled = (level) => levelOf(level) in METHODS && backend.isEnabled(levelOf(level));
  const at =
    (level) =>
    (first, ...args) => {
      if (!enabled(level)) return;
      const { message, fields, error } = attempt(() => read(first, args), { message: '[unreadable call]' });
      attempt(() => backend.write({ level, name, message, fields: { ...bound, ...fields }, error }));
    };
  const child = (first, second) => {
    const [childName, fields] = typeof first === 'string' ? [`${name}:${first}`, second] : [name, first];
    return open(
      backend,
      childName,
      attempt(() => ({ ...bound, ...(isPlain(fields) && fields) }), bound),
    );
  };
  return Object.assign(at(6), Object.fromEntries(METHODS.map((method, level) => [method, at(level)])), {
    enabled,
    child,
  });
}

/** `backend` has `isEnabled(level)` and `write({ level, name, message, fields, error })`. A level is 0 to 7. */
export const providerOver = (backend) => Object.assign((name) => open(backend, name, {}), { spec: '1.2.0' });
