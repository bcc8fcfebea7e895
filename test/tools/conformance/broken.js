// Providers that are Cologne but for one fault each, under the id of the rule that the fault breaks.
import cologne from 'cologne';

const METHODS = ['emerg', 'alert', 'crit', 'error', 'warn', 'notice', 'info', 'debug'];
const isPlain = (value) => value?.constructor === Object;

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
const withArguments = (change) =>
  faulty({
    call: (real, args) => real(...(typeof args[0] === 'string' && args.length > 1 ? change(...args) : args)),
  });

/** A fault that applies to plain contexts. */
const withContext = (change) =>
  withArguments((message, context, ...rest) =>
    isPlain(context) ? [...change(message, context), ...rest] : [message, context, ...rest],
  );

const withRecord = (change) => faulty({ record: (record) => ({ ...record, ...change(record) }) });

export const broken = {
  'CORE-1': () => {
    const cache = {};
    // A plain object as a cache already holds `__proto__`.
    return faulty({ log: (log, name) => cache[name] ?? log });
  },
  'CORE-2': () => {
    process.logging ??= faulty({});
    return process.logging;
  },
  'CORE-3': () => withRecord(() => ({ _from: 'somebody' })),
  'CORE-4': () =>
    withContext((message, context) => [
      Object.entries(context).reduce((text, [key, value]) => text.replaceAll(`%${key}`, value), message),
    ]),
  'CORE-5': () => withContext((message, context) => [message, Object.freeze(context)]),
  'CORE-6': () => {
    const seen = new Set();
    return faulty({ log: (log, name) => (seen.has(name) ? () => {} : seen.add(name) && log) });
  },
  'FULL-1': () => faulty({ spec: 1 }),
  'FULL-2': () => faulty({ record: (record) => [record, record] }),
  'FULL-3': () => faulty({ log: (log) => Object.assign(log, { notice: log.info }) }),
  'FULL-4': () =>
    faulty({
      log: (log) =>
        Object.assign(log, {
          realCrit: log.crit,
          crit(...args) {
            this.realCrit(...args);
          },
        }),
    }),
  'FULL-5': () => faulty({ log: (log) => Object.assign(log, { enabled: () => true }) }),
  'FULL-6': () =>
    faulty({
      log(log) {
        const { child } = log;
        log.child = (first, ...rest) => (isPlain(first) ? child('child', first) : child(first, ...rest));
      },
    }),
  'FULL-7': () =>
    faulty({
      log(log) {
        const { child } = log;
        log.child = (first, ...rest) => (typeof first === 'string' ? child(first) : child(first, ...rest));
      },
    }),
  'FULL-8': () => faulty({ call: (real, args) => real(`${args[0]}` && args[0], ...args.slice(1)) }),
  'FULL-9': () =>
    withContext((message, context) => [
      message,
      Object.fromEntries(Object.entries(context).filter(([, value]) => value !== null)),
    ]),
  'FULL-10': () =>
    withArguments((message, context, ...rest) => [
      message,
      context?.password ? { ...context } : context,
      ...rest,
    ]),
  'FULL-11': () =>
    faulty({
      call: (real, [first, ...rest]) => real(first instanceof Error ? first.message : first, ...rest),
    }),
  'FULL-12': () => withArguments((...args) => args.map((arg) => (typeof arg === 'function' ? arg() : arg))),
  'FULL-13': () => withRecord(({ _color_ }) => _color_ && { _color: _color_ }),
  'FULL-14': () => {
    let latest;
    return faulty({
      call(real, args) {
        latest = args[1];
        real(...args);
      },
      record: (record) => (record.nested ? { ...record, nested: latest.nested } : record),
    });
  },
  'FULL-15': () => faulty({ call: (real, args) => real(...args, {}) }),
  'FULL-16': () => withContext((message, context) => [message.replace(/%(?=\w+\.\w+\.)/g, '%%'), context]),
  'FULL-17': () =>
    withContext((message, context) => [
      message,
      'content' in context ? { content: context.content } : context,
    ]),
  'FULL-18': () => withArguments((message, ...rest) => [message.replaceAll('%%', '%%%%'), ...rest]),
  'FULL-19': () =>
    withContext((message, context) => [message.replace('%constructor', `${context.constructor}`), context]),
  'FULL-20': () =>
    withContext((message, context) => [
      message.replace(/%(\w+)(?= |$)/g, (all, key) => (Object.hasOwn(context, key) ? context[key] : all)),
      context,
    ]),
  'FULL-21': () => withArguments((message, ...rest) => [message.replace(/%i\b/, '%d'), ...rest]),
  'FULL-22': () =>
    withContext((message, context) => [
      'status' in context ? message : message.replace('%status', '%s'),
      context,
    ]),
  'FULL-23': () => withArguments((...args) => args.map((arg) => (arg === undefined ? 'undefined' : arg))),
  'REC-1': () => withRecord(({ message }) => /^\d+$/.test(message) && { message: Number(message) }),
  'REC-2': () => withRecord(({ _level }) => _level === 4 && { _levelString: 'warn' }),
  'REC-3': () => withRecord(({ _timestamp }) => ({ _timestamp: `${_timestamp}` })),
  'REC-4': () => withRecord(() => ({ _timestamp: process.hrtime.bigint() })),
  'REC-5': () =>
    withRecord(({ error }) => error?.cause && { error: { ...error, cause: error.cause.message } }),
  'REC-6': () =>
    withContext((message, context) => [
      message,
      Object.getOwnPropertyDescriptor(context, 'value')?.value?.size ? { ...context, value: {} } : context,
    ]),
  'REC-7': () => withRecord(({ message }) => ({ message: message.slice(0, 1000) })),
};
