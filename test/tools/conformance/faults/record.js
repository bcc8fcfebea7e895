import { types } from 'node:util';
import { checking, withArguments, withContext, withEach, withRecord, withValues } from './means.js';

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
    'the monotonic clock': () => withRecord(() => ({ _timestamp: process.hrtime.bigint() })),
    microseconds: () => withRecord((record) => ({ _timestamp: record._timestamp / 1000n })),
    'the time at which it was loaded': () => {
      const _timestamp = BigInt(Date.now()) * 1_000_000n;
      return withRecord(() => ({ _timestamp }));
    },
  },
  'REC-5': {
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
    'a message cut without a mark': () => withRecord(({ message }) => ({ message: message.slice(0, 1000) })),
    'an array cut without a mark': () =>
      withRecord((record) => record.list && { list: record.list.slice(0, 100) }),
    'a long field left out': () => withRecord(() => ({ text: undefined })),
  },
  'REC-9': {
    'a Date as a number': () => withValues((value) => (value instanceof Date ? +value : value)),
    'a Map as pairs': () => withValues((value) => (value instanceof Map ? [...value] : value)),
    'a bigint with its n': () => withValues((value) => (typeof value === 'bigint' ? `${value}n` : value)),
  },
  'REC-10': {
    "an Error's toJSON ignored": () =>
      withEach((arg) => Object.defineProperty(arg, 'toJSON', { value: undefined })),
    'a suppressed error lost': () =>
      withRecord((record) => ({ error: { ...record.error, suppressed: undefined } })),
    "a request's headers kept": () =>
      withArguments((message, ...rest) => [message, ...rest, { headers: rest[0].config?.headers }]),
  },
  'JSON-5': {
    'a time that may end in a line feed': () =>
      checking((json) => ({ ...json, _timestamp: json._timestamp?.trimEnd?.() })),
    'a keyword that need not fit its level': () =>
      checking((json) => ({ ...json, _level: json._levelString === 'error' ? 3 : json._level })),
    'an empty message that is refused': () => checking((json) => json.message && json),
  },
};
