import type { Log, LogMethod, ProcessLogging } from '../protocol.js';

export type { Log };

const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'] as const;

function callCore(log: LogMethod, text: string, context: unknown, fields: object | undefined): void {
  const mergeable = fields && (!context || context.constructor === Object);
  try {
    log(text, mergeable ? { ...fields, ...(context as object) } : context);
  } catch {
    // logref throws at a `%` that names nothing. As a value, the text gets through.
    log('%text', { text });
  }
}

/** `open` makes the real log of a Full provider. A Core provider gets `name`, and `fields` with each call. */
function facade(name: string, open: (provider: ProcessLogging) => Log, fields?: object): Log {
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

  const log = at('info') as Log;
  for (const method of METHODS) log[method] = at(method);
  log.enabled = (level) => !!current() && (!provider?.spec || (real as Log).enabled(level));
  log.child = (first: string | object, second?: object) => {
    const named = typeof first === 'string';
    const own = { ...(named ? second : first) };
    return facade(
      named ? `${name}:${first}` : name,
      (full) => (named ? open(full).child(first, own) : open(full).child(own)),
      { ...fields, ...own },
    );
  };
  return log;
}

/** A log that works with any provider or none, and follows `process.logging` when that is set or changed. */
export const getLogger = (name: string): Log => facade(name, (provider) => provider(name));
