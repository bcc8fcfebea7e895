import cologne from 'cologne';
import {
  fail,
  faulty,
  mapValues,
  withArguments,
  withChild,
  withContext,
  withEach,
  withLog,
  withRecord,
  withStaleEnabled,
} from './means.js';

export const core = {
  'CORE-1': {
    'a name cache that inherits from Object': () => {
      const cache = {};
      // A plain object as a cache already holds `__proto__`.
      return faulty({ log: (log, name) => cache[name] ?? log });
    },
    'a scoped name that is refused': () =>
      faulty({ log: (log, name) => (name?.includes('/') ? fail() : log) }),
    'an object in place of a function': () => faulty({ log: (log) => ({ ...log }) }),
  },
  'CORE-2': {
    'a module that installs itself': () => {
      process.logging ??= faulty({});
      return process.logging;
    },
    'one that does so a moment later': () => {
      setImmediate(() => Object.assign(process, { logging: cologne }));
      return faulty({});
    },
    'one that installs a stub': () => {
      process.logging = () => () => {};
      return faulty({});
    },
  },
  'CORE-3': {
    'output under another name': () => withRecord(() => ({ _from: 'somebody' })),
    'a call that needs a context': () =>
      faulty({ call: (real, [first, ...rest]) => rest.length > 0 && real(first, ...rest) }),
    'text that loses its umlauts': () =>
      withArguments((message, ...rest) => [message.replace(/[^ -~]/g, '?'), ...rest]),
  },
  'CORE-4': {
    'a filled message that is kept for the next call': () => {
      const firsts = new Map();
      return withContext((message, context) => [
        message,
        firsts.get(message) ?? firsts.set(message, context).get(message),
      ]);
    },
    'substitution by String#replace': () =>
      withContext((message, context) => [
        Object.entries(context).reduce((text, [key, value]) => text.replaceAll(`%${key}`, value), message),
      ]),
    'only the first of two equal names': () =>
      withArguments((message, ...rest) => [message.replace(/(%\w+)(.*)\1/, '$1$2%$1'), ...rest]),
    'an empty string taken for a missing one': () =>
      withContext((message, context) => [message, mapValues(context, (value) => value || 'undefined')]),
  },
  'CORE-5': {
    'a frozen context': () => withContext((message, context) => [message, Object.freeze(context)]),
    'a key added to the context': () =>
      withContext((message, context) => [message, Object.assign(context, { level: 6 })]),
    'an array sorted in place': () =>
      withContext((message, context) => {
        context.nested?.list.sort();
        return [message, context];
      }),
  },
  'CORE-6': {
    'a second log function of one name that is mute': () => {
      const seen = new Set();
      return faulty({ log: (log, name) => (seen.has(name) ? () => {} : seen.add(name) && log) });
    },
    'a limit on the number of names': () => {
      let count = 0;
      return faulty({ log: (log) => (count++ < 1000 ? log : () => {}) });
    },
    'the newest name used by all': () => {
      let newest;
      return faulty({
        log(log) {
          newest = log;
          return (...args) => newest(...args);
        },
      });
    },
  },
  'CALL-1': {
    'a version without its patch number': () => faulty({ spec: '1.1' }),
    'a version of the next major': () => faulty({ spec: '2.1.0' }),
    'a version with a v': () => faulty({ spec: 'v1.1.0' }),
  },
  'CALL-2': {
    'a missing notice': () => withLog(() => ({ notice: undefined })),
    'an error that is put out twice': () =>
      faulty({ record: (record) => (record._level === 3 ? [record, record] : record) }),
    'a method that drops the context': () => withLog((log) => ({ crit: (message) => log.error(message) })),
  },
  'CALL-3': {
    'enabled() that stays as it first was': withStaleEnabled,
    'enabled() that knows no numbers': () =>
      withLog((log) => ({ enabled: (level) => typeof level === 'string' && log.enabled(level) })),
    'enabled() that gives no boolean': () =>
      withLog((log) => ({ enabled: (level) => Number(log.enabled(level)) })),
    'a notice that is put out as debug': () =>
      withLog((log) => ({
        notice: log.debug,
        enabled: (level) => log.enabled([5, 'notice'].includes(level) ? 7 : level),
      })),
  },
  'CALL-4': {
    'names joined by a dot': () => withRecord((record) => ({ _from: record._from.replaceAll(':', '.') })),
    "a parent's value that wins": () => withRecord((record) => record.b && { b: 'parent-b' }),
    "a child's fields that reach its parent": () => withRecord((record) => ({ c: record.c ?? 'child-c' })),
  },
  'CALL-5': {
    'printf letters left as typed': () =>
      withArguments((message, ...rest) => [message.replace('%d', '%%d'), ...rest]),
    'dotted names left as typed': () =>
      withArguments((message, ...rest) => [message.replace(/%(?=\w+\.\w)/g, '%%'), ...rest]),
    'leftover values dropped': () =>
      withArguments((message, ...rest) => [message, ...(message.includes('%') ? rest : [])]),
  },
  'CALL-6': {
    'a lazy instance that is spread': () =>
      withEach((arg) => (typeof arg === 'function' ? () => ({ ...arg() }) : arg)),
    'an Error that is dropped': () => withEach((arg) => (arg instanceof Error ? undefined : arg)),
    "an instance's data in a child": () =>
      withChild((child, first) => child(typeof first === 'string' ? first : { ...first })),
  },
  'CALL-7': {
    'a context put through JSON.stringify': () =>
      withArguments((message, ...rest) => JSON.stringify(rest) && [message, ...rest]),
    'a child that needs an argument': () =>
      withChild((child, first, second) => child(first.valueOf && first, second)),
    'enabled() that needs a string': () =>
      withLog((log) => ({ enabled: (level) => log.enabled(level.toString()) })),
  },
};
