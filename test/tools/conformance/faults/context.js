import { types } from 'node:util';
import { faulty, isPlain, withArguments, withContext, withEach, withLog, withRecord } from './means.js';

export const context = {
  'FULL-1': {
    'a number as spec': () => faulty({ spec: 1 }),
    'a version of two parts': () => faulty({ spec: '1.0' }),
    'the version of the log format': () => faulty({ spec: '2.0.0' }),
  },
  'FULL-2': {
    'two records a call': () => faulty({ record: (record) => [record, record] }),
    'a name in lower case': () => withRecord((record) => ({ _from: record._from.toLowerCase() })),
    'a repeat that is left out': () => {
      let last;
      return faulty({
        record(record) {
          const isRepeat = record.message === last;
          last = record.message;
          return isRepeat ? [] : record;
        },
      });
    },
  },
  'FULL-3': {
    'notice at level 6': () => faulty({ log: (log) => Object.assign(log, { notice: log.info }) }),
    'emerg at level 1': () => withLog((log) => ({ emerg: log.alert })),
    'a method that ignores its context': () => withLog((log) => ({ warn: (message) => log.warn(message) })),
  },
  'FULL-4': {
    'a method that needs this': () =>
      faulty({
        log: (log) =>
          Object.assign(log, {
            realCrit: log.crit,
            crit(...args) {
              this.realCrit(...args);
            },
          }),
      }),
    'a method that falls back on the newest log': () => {
      let newest;
      return withLog((log) => {
        newest = log;
        return {
          warn(...args) {
            (this ? log : newest).warn(...args);
          },
        };
      });
    },
    'a method that is mute when detached': () =>
      withLog((log) => ({
        debug(...args) {
          if (this) log.debug(...args);
        },
      })),
  },
  'FULL-5': {
    'enabled() that is always true': () =>
      faulty({ log: (log) => Object.assign(log, { enabled: () => true }) }),
    'enabled() that does not know warning': () =>
      withLog((log) => ({ enabled: (level) => level !== 'warning' && log.enabled(level) })),
    'level 0 taken for no level': () => withLog((log) => ({ enabled: (level) => log.enabled(level || 7) })),
  },
  'FULL-6': {
    'a nameless child that gets a name': () =>
      faulty({
        log(log) {
          const { child } = log;
          log.child = (first, ...rest) => (isPlain(first) ? child('child', first) : child(first, ...rest));
        },
      }),
    'names joined by a slash': () => withRecord((record) => ({ _from: record._from.replace(':', '/') })),
    'a grandchild that forgets the middle name': () =>
      withRecord((record) => ({ _from: record._from.replace(/:.*:/, ':') })),
  },
  'FULL-7': {
    'a named child that loses its fields': () =>
      faulty({
        log(log) {
          const { child } = log;
          log.child = (first, ...rest) => (typeof first === 'string' ? child(first) : child(first, ...rest));
        },
      }),
    "a child's key that wins over the call's": () =>
      withRecord((record) => record.c === 'call' && { c: 'child' }),
    "a child's fields in its parent": () => withRecord((record) => ({ d: record.d ?? 'child' })),
  },
  'FULL-8': {
    'a message put in a template string': () =>
      faulty({ call: (real, args) => real(`${args[0]}` && args[0], ...args.slice(1)) }),
    'a context put through structuredClone': () =>
      withEach((arg) => (isPlain(arg) ? structuredClone(arg) : arg)),
    'a lazy context that is not guarded': () => withEach((arg) => (typeof arg === 'function' ? arg() : arg)),
  },
  'FULL-9': {
    'a dropped null': () =>
      withContext((message, context) => [
        message,
        Object.fromEntries(Object.entries(context).filter(([, value]) => value !== null)),
      ]),
    'an object of another realm taken for an instance': () =>
      withEach((arg) =>
        typeof arg === 'object' && !(arg instanceof Object) && Object.getPrototypeOf(arg) ? undefined : arg,
      ),
    'keys with an underscore left out': () => withRecord(() => ({ _id: undefined })),
    '__proto__ assigned': () =>
      withEach((arg) => (Object.hasOwn(arg, '__proto__') ? Object.assign({}, arg) : arg)),
  },
  'FULL-10': {
    'a live object that is spread': () =>
      withArguments((message, context, ...rest) => [
        message,
        context?.password ? { ...context } : context,
        ...rest,
      ]),
    'a lazy instance that is spread': () =>
      withEach((arg) => (typeof arg === 'function' ? () => ({ ...arg() }) : arg)),
    'plain told by the name of the class': () =>
      withEach((arg) => (arg.constructor?.name === 'Object' ? { ...arg } : arg)),
    'toJSON that is called': () => withEach((arg) => (arg.toJSON?.() && arg) ?? arg),
  },
  'FULL-11': {
    'an Error reduced to its message': () =>
      faulty({
        call: (real, [first, ...rest]) => real(first instanceof Error ? first.message : first, ...rest),
      }),
    'an Error of another realm missed': () =>
      withEach((arg) => (types.isNativeError(arg) && !(arg instanceof Error) ? undefined : arg)),
    'the field named err': () => withRecord((record) => ({ error: undefined, err: record.error })),
  },
  'FULL-12': {
    'a context computed for a filtered call': () =>
      withArguments((...args) => args.map((arg) => (typeof arg === 'function' ? arg() : arg))),
    'a function called twice': () =>
      withEach((arg) => (typeof arg === 'function' ? () => arg() && arg() : arg)),
    'a result that only fills the message': () => withRecord(() => ({ who: undefined })),
  },
  'FULL-13': {
    'a context that sets an optional header': () =>
      withRecord(({ _color_ }) => _color_ && { _color: _color_ }),
    'a colliding key that is dropped': () => withRecord(() => ({ _from_: undefined })),
    'a renamed key that overwrites another': () =>
      withRecord((record) => record.message__ && { message_: record.message__, message__: undefined }),
  },
  'FULL-14': {
    'a shallow copy': () => {
      let latest;
      return faulty({
        call(real, args) {
          latest = args[1];
          real(...args);
        },
        record: (record) => (record.nested ? { ...record, nested: latest.nested } : record),
      });
    },
    'a call that is read a moment later': () =>
      faulty({ call: (real, args) => queueMicrotask(() => real(...args)) }),
    'arrays that are shared': () => {
      let list;
      return faulty({
        call(real, args) {
          list = args[1]?.nested?.list;
          real(...args);
        },
        record: (record) => ({ ...record, ...(list && { nested: { list } }) }),
      });
    },
  },
};
