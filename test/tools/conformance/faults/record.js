import { types } from 'node:util';
import {
  checking,
  withArguments,
  withContext,
  withEach,
  withError,
  withRecord,
  withValues,
} from './means.js';

export const record = {
  'REC-1': {
    'a number as message': () =>
      withRecord(({ message }) => /^\d+$/.test(message) && { message: Number(message) }),
    'no version': () => withRecord(() => ({ _cologneLog: undefined })),
    'an object as message': () => withRecord((record) => record.id && { message: { id: record.id } }),
  },
  'REC-2': {
    'warn as keyword': () => withRecord(({ _level }) => _level === 4 && { _levelString: 'warn' }),
    'keywords in upper case': () =>
      withRecord((record) => ({ _levelString: record._levelString.toUpperCase() })),
    'emerg spelled out': () => withRecord((record) => record._level === 0 && { _levelString: 'emergency' }),
  },
  'REC-3': {
    'a string as timestamp in memory': () =>
      withRecord(({ _timestamp }) => ({ _timestamp: `${_timestamp}` })),
    'a Date left in the record': () =>
      withRecord((record) => /^1970/.test(record.value) && { value: new Date(0) }),
    'undefined left in an array': () =>
      withRecord((record) => record.value?.[0] === null && { value: [undefined] }),
  },
  'REC-4': {
    'a stepped clock that is ignored': () =>
      withRecord(() => ({
        _timestamp: BigInt(Math.round(performance.timeOrigin + performance.now())) * 1_000_000n,
      })),
    'a clock that never goes back': () => {
      let latest = 0n;
      return withRecord(({ _timestamp }) => {
        if (_timestamp > latest) latest = _timestamp;
        return { _timestamp: latest };
      });
    },
    'the monotonic clock': () => withRecord(() => ({ _timestamp: process.hrtime.bigint() })),
    microseconds: () => withRecord((record) => ({ _timestamp: record._timestamp / 1000n })),
    'the time at which it was loaded': () => {
      const _timestamp = BigInt(Date.now()) * 1_000_000n;
      return withRecord(() => ({ _timestamp }));
    },
  },
  'REC-5': {
    'a dropped cause that is a string': () =>
      withError(({ cause }) => typeof cause === 'string' && { cause: undefined }),
    'a dropped cause that is a plain object': () =>
      withError(({ cause }) => cause?.code && { cause: undefined }),
    'a dropped cause that is falsy': () => withError(({ cause }) => ({ cause: cause || undefined })),
    'the cause of a cause dropped': () =>
      withError(({ cause }) => cause?.cause && { cause: { ...cause, cause: undefined } }),
    'a cause reduced to its message': () =>
      withRecord(({ error }) => error?.cause && { error: { ...error, cause: error.cause.message } }),
    "an Error's own keys lost": () =>
      withRecord((record) => record.error && { error: { ...record.error, code: undefined } }),
    'an Error of another realm that becomes {}': () =>
      withValues((value) => (types.isNativeError(value) && !(value instanceof Error) ? {} : value)),
    'errors that are not expanded': () =>
      withRecord(
        (record) =>
          record.several && {
            several: { ...record.several, errors: record.several.errors.map(({ message }) => message) },
          },
      ),
  },
  'REC-6': {
    'a value that appears twice called circular': () =>
      withContext((message, context) => [
        message,
        Object.hasOwn(context, 'b') && context.a === context.b ? { ...context, b: '[circular]' } : context,
      ]),
    'an item that appears twice called circular': () =>
      withValues((value) =>
        !types.isProxy(value) && Array.isArray(value)
          ? value.map((item, index) =>
              typeof item === 'object' && value.indexOf(item) < index ? '[circular]' : item,
            )
          : value,
      ),
    'a function in an array that becomes null': () =>
      withRecord(
        ({ list }) => list && { list: list.map((item) => (`${item}`.startsWith('[Function') ? null : item)) },
      ),
    'a Map that becomes {}': () =>
      withContext((message, context) => [
        message,
        Object.getOwnPropertyDescriptor(context, 'value')?.value?.size ? { ...context, value: {} } : context,
      ]),
    'NaN that becomes null': () => withValues((value) => (Number.isNaN(value) ? null : value)),
    'a throwing getter that costs the later keys': () =>
      withRecord((record) => /^\[unreadable/.test(record.value) && { after: undefined }),
  },
  'REC-7': {
    'a nested string cut without a mark': () =>
      withRecord(({ nested }) => nested && { nested: [{ text: nested[0].text.slice(0, 1000) }] }),
    'keys left out without a mark': () =>
      withRecord(({ wide }) => wide && { wide: Object.fromEntries(Object.entries(wide).slice(0, 100)) }),
    'nesting cut without a mark': () => withRecord(({ deep }) => deep && { deep: { deep: {} } }),
    'a message cut without a mark': () => withRecord(({ message }) => ({ message: message.slice(0, 1000) })),
    'an array cut without a mark': () =>
      withRecord((record) => record.list && { list: record.list.slice(0, 100) }),
    'a long field left out': () => withRecord(() => ({ text: undefined })),
  },
  'REC-9': {
    'NaN in an array that becomes null': () =>
      withValues((value) =>
        Array.isArray(value) ? value.map((item) => (Number.isNaN(item) ? null : item)) : value,
      ),
    'a Map of another realm that becomes {}': () =>
      withValues((value) =>
        Array.isArray(value)
          ? Array.from(value, (item) => (types.isMap(item) && !(item instanceof Map) ? {} : item))
          : value,
      ),
    "a Buffer's toJSON used": () => withValues((value) => (Buffer.isBuffer(value) ? value.toJSON() : value)),
    'a Date as a number': () => withValues((value) => (value instanceof Date ? +value : value)),
    'a Map as pairs': () => withValues((value) => (value instanceof Map ? [...value] : value)),
    'a bigint with its n': () => withValues((value) => (typeof value === 'bigint' ? `${value}n` : value)),
  },
  'REC-10': {
    'headers kept inside an array': () =>
      withArguments((message, ...rest) => [message, ...rest, { tries: rest[0].tries }]),
    'headers printed for %response': () =>
      withArguments((message, ...rest) => [
        message.replace('%response', () => JSON.stringify(rest[0].response)),
        ...rest,
      ]),
    'headers printed for %j': () =>
      withArguments((message, ...rest) => [
        message,
        ...rest.map((arg) => (message === '%j' ? { ...arg } : arg)),
      ]),
    "an Error's toJSON ignored": () =>
      withEach((arg) => Object.defineProperty(arg, 'toJSON', { value: undefined })),
    'a suppressed error lost': () =>
      withRecord((record) => ({ error: { ...record.error, suppressed: undefined } })),
    "a request's headers kept": () =>
      withArguments((message, ...rest) => [message, ...rest, { headers: rest[0].config?.headers }]),
  },
  'REC-11': {
    'a missing name left out': () => withError(() => ({ name: undefined })),
    'a stack made up': () => withError(({ stack }) => ({ stack: stack ?? '' })),
    'originalError lost': () => withError(() => ({ originalError: undefined })),
  },
  'REC-12': {
    "a URL's own text": () => withValues((value) => (value instanceof URL ? value.href : value)),
    'a password in the message': () => withEach((arg) => (arg instanceof URL ? arg.href : arg)),
    'a password for %href': () =>
      withArguments((message, ...rest) => [message.replace('%href', rest[0].href), ...rest]),
  },
  'JSON-5': {
    'a time that may end in a line feed': () =>
      checking((json) => ({ ...json, _timestamp: json._timestamp?.trimEnd?.() })),
    'a keyword that need not fit its level': () =>
      checking((json) => ({ ...json, _level: json._levelString === 'error' ? 3 : json._level })),
    'an empty message that is refused': () => checking((json) => json.message && json),
  },
};
