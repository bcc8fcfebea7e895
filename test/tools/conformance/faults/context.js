import { types } from 'node:util';
import {
  faulty,
  isPlain,
  METHODS,
  withArguments,
  withContext,
  withEach,
  withLog,
  withoutInnerCalls,
  withRecord,
  withStaleEnabled,
} from './means.js';

export const context = {
  'FULL-1': {
    'a number as spec': () => faulty({ spec: 1 }),
    'a version of two parts': () => faulty({ spec: '1.0' }),
    'the version of the log format': () => faulty({ spec: '2.0.0' }),
  },
  'FULL-2': {
    'a dropped call from a lazy context': () =>
      withoutInnerCalls(([, context]) => typeof context === 'function'),
    'a dropped call from a getter': () => withoutInnerCalls(([, context]) => isPlain(context)),
    "an inner call's fields in the outer record": () =>
      withRecord(({ message }) => message === 'outer' && { b: 2 }),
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
    "a child's method that needs this": () =>
      withLog((log) => ({
        child(...args) {
          const child = log.child(...args);
          return Object.assign(child.bind(), child, {
            warn(...call) {
              (this ?? log).info(...call);
            },
          });
        },
      })),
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
    'enabled() that stays as it first was': withStaleEnabled,
    'enabled() of a child that is always true': () =>
      withLog((log) => ({ child: (...args) => Object.assign(log.child(...args), { enabled: () => true }) })),
    'enabled() that is always true': () =>
      faulty({ log: (log) => Object.assign(log, { enabled: () => true }) }),
    'enabled() that does not know warning': () =>
      withLog((log) => ({ enabled: (level) => level !== 'warning' && log.enabled(level) })),
    'level 0 taken for no level': () => withLog((log) => ({ enabled: (level) => log.enabled(level || 7) })),
  },
  'FULL-6': {
    "a child's level that stays as it first was": () => {
      // The real provider lets everything through, and this one filters: a parent at each call, and a child once.
      let threshold = 7;
      const filter = (log, limit) => {
        const at =
          (method, level) =>
          (...args) =>
            level <= limit() && method(...args);
        const levelOf = (given) =>
          typeof given === 'number' ? given : METHODS.indexOf(given.replace('warning', 'warn'));
        return Object.assign(
          at(log, 6),
          Object.fromEntries(METHODS.map((name, level) => [name, at(log[name], level)])),
          {
            enabled: (level) => levelOf(level) <= limit(),
            child(...args) {
              const first = limit();
              return filter(log.child(...args), () => first);
            },
          },
        );
      };
      const sound = faulty({});
      sound.setLevel(7);
      return Object.assign((name) => filter(sound(name), () => threshold), sound, {
        setLevel(level) {
          threshold = level;
        },
      });
    },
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
    'children kept by their name': () =>
      withLog((log) => {
        const made = new Map();
        return {
          child: (first, second) =>
            typeof first !== 'string'
              ? log.child(first)
              : (made.get(first) ?? made.set(first, log.child(first, second)).get(first)),
        };
      }),
    'objects that are merged': () => withRecord(({ a }) => a?.y && { a: { x: 1, ...a } }),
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
    'a result that is kept for the next call': () => {
      const results = new Map();
      return withEach((arg) =>
        typeof arg === 'function' ? () => results.get(arg) ?? results.set(arg, arg()).get(arg) : arg,
      );
    },
    'only the first function called': () =>
      withArguments((...args) =>
        args.filter(
          (arg) => typeof arg !== 'function' || arg === args.find((each) => typeof each === 'function'),
        ),
      ),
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
    'a copy that is kept for the next call': () => {
      const copies = new Map();
      return withContext((message, context) => [
        message,
        copies.get(context) ?? copies.set(context, structuredClone(context)).get(context),
      ]);
    },
    "an Error's copy that is kept for the next call": () => {
      let first;
      return withRecord(({ error }) => {
        first ??= error;
        return { error: error && first };
      });
    },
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
