// The means to make a provider that is Cologne but for one fault.
import cologne from 'cologne';
import { isValid } from 'cologne/validate';

export const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];
export const isPlain = (value) => value?.constructor === Object;

/**
 * - `call(real, args)` stands in for the log function and each level method;
 * - `log(log, name)` changes or replaces a new log function;
 * - `record(record)` gives the record or records that come out in its place.
 */
export function faulty({ call, log: alter, record: rewrite, ...members }) {
  const real = cologne.create();
  const wrap = (inner, name) => {
    const method =
      (target) =>
      (...args) =>
        call ? call(target, args) : target(...args);
    const log = Object.assign(
      method(inner),
      Object.fromEntries(METHODS.map((key) => [key, method(inner[key])])),
      {
        enabled: inner.enabled,
        child: (...args) => wrap(inner.child(...args)),
      },
    );
    return alter?.(log, name) ?? log;
  };
  const configure = ({ loggers: [logger] }) =>
    real.configure({ loggers: [{ log: (record) => logger.log(...[rewrite?.(record) ?? record].flat()) }] });
  return Object.assign((name) => wrap(real(name), name), real, { configure }, members);
}

/** A fault in how calls with a text message and further arguments are read. */
export const withArguments = (change) =>
  faulty({
    call: (real, args) => real(...(typeof args[0] === 'string' && args.length > 1 ? change(...args) : args)),
  });

/** A fault that applies to plain contexts. */
export const withContext = (change) =>
  withArguments((message, context, ...rest) =>
    isPlain(context) ? [...change(message, context), ...rest] : [message, context, ...rest],
  );

/** A key that the change sets to undefined is left out. */
export const withRecord = (change) =>
  faulty({
    record: (record) =>
      Object.fromEntries(
        Object.entries({ ...record, ...change(record) }).filter(([, value]) => value !== undefined),
      ),
  });

export const withEach = (change) =>
  withArguments((message, ...rest) => [message, ...rest.map((arg) => (arg == null ? arg : change(arg)))]);

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** A fault in how the values of a plain context are copied. One with a getter is left alone. */
export const withValues = (change) =>
  withContext((message, context) => [
    message,
    Object.values(Object.getOwnPropertyDescriptors(context)).some(({ get }) => get)
      ? context
      : mapValues(context, change),
  ]);

/** `change` gets the sound log, and gives the members to replace. */
export const withLog = (change) =>
  faulty({ log: (log) => Object.assign(log, change(Object.assign((...args) => log(...args), log))) });

export const withChild = (change) =>
  withLog((log) => ({ child: (first, second) => change(log.child, first, second) }));

/** A provider whose checker of logs sees a line only after `change`. */
export const checking = (change) =>
  faulty({
    check(line) {
      try {
        return isValid(change(JSON.parse(line)), { form: 'json' });
      } catch {
        return false;
      }
    },
  });

export function fail() {
  throw new Error('refused');
}

/** A provider whose `enabled` gives its first answer for good. */
export const withStaleEnabled = () =>
  withLog((log) => {
    const answers = new Map();
    return { enabled: (level) => answers.get(level) ?? answers.set(level, log.enabled(level)).get(level) };
  });

/** A provider that drops a call made inside another, if `isDropped` says so of the outer call's arguments. */
export function withoutInnerCalls(isDropped) {
  let outer;
  return faulty({
    call(real, args) {
      if (outer && isDropped(outer)) return;
      outer = args;
      real(...args);
      outer = undefined;
    },
  });
}

/** A fault in the copy of the field `error`. */
export const withError = (change) =>
  withRecord(
    ({ error }) => error?.name && { error: JSON.parse(JSON.stringify({ ...error, ...change(error) })) },
  );
