import type { CologneLog } from './cologne-log.js';
import { METHODS } from './methods.js';
import type { Log, LogMethod, ProcessLogging } from './types.js';

const isPlain = (value: unknown) => Object.getPrototypeOf(value ?? {}) === Object.prototype;

function callCore(log: LogMethod, text: string, context: unknown, fields: object | undefined): void {
  try {
    log(text, fields && isPlain(context) ? { ...fields, ...(context as object) } : context);
  } catch {
    // logref throws at a `%` that names nothing. As a value, the text gets through.
    log('%text', { text });
  }
}

/** `open` makes the real log of a Full provider. A Core provider gets `name`, and `fields` with each call. */
function facade(name: string, open: (provider: ProcessLogging) => Log, fields?: object): CologneLog {
  let provider: ProcessLogging | undefined;
  let real: Log | undefined;
  const current = () => {
    const installed = globalThis.process?.logging;
    if (installed !== provider) {
      provider = installed;
      real = typeof provider !== 'function' ? undefined : provider.spec ? open(provider) : provider(name);
    }
    return real;
  };
  const at =
    (method: (typeof METHODS)[number]): LogMethod =>
    (message, ...args) => {
      try {
        const target = current();
        if (provider?.spec) target?.[method](message, ...args);
        else if (target)
          callCore(target, `${message}`, typeof args[0] === 'function' ? args[0]() : args[0], fields);
      } catch {
        // Whatever the provider or a lazy context does, it must not reach the library.
      }
    };

  const log = at('info') as CologneLog;
  for (const method of METHODS) log[method] = at(method);
  log.fatal = log.crit;
  log.trace = log.debug;
  log.enabled = (level) =>
    !!current() &&
    (!provider?.spec || (real as Log).enabled(level === 'fatal' ? 2 : level === 'trace' ? 7 : level));
  log.child = (first: string | object, second?: object) => {
    const named = typeof first === 'string';
    const given = named ? second : first;
    let own = given;
    let all = fields;
    try {
      // A copy, for a provider that comes later. Anything but a plain object is the provider's to judge.
      if (isPlain(given)) {
        own = { ...given };
        all = { ...fields, ...own };
      }
    } catch {
      // So is a getter that throws.
    }
    const ofParent = () =>
      named ? (current() as Log).child(first, own) : (current() as Log).child(own as object);
    const child = facade(named ? `${name}:${first}` : name, ofParent, all);
    // Binds now if it can, so that the provider takes its snapshot of the fields.
    child.enabled(0);
    return child;
  };
  return log;
}

/**
 * A log that works with any provider or none, and follows `process.logging` when that is set or changed.
 * Over a Core provider, every level goes to the plain function, with the first argument after the message as its
 * context. Where such a provider throws at a message, the message is sent again as plain text.
 */
export const getLogger = (name: string): CologneLog => facade(name, (provider) => provider(name));
