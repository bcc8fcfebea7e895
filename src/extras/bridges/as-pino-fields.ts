import { freeKey } from '../../record/header.js';
import { attempt, type Fields, isError, put } from '../../support/kinds.js';
import { hasMethod, isObject, isString } from '../../support/options.js';

// biome-ignore lint/suspicious/noExplicitAny: only the application knows the type of its field.
export type Serializers = Record<string, (value: any) => unknown>;
type Serializer = Serializers[string];

/** A chain of causes may be a circle. */
const MAX_CAUSES = 8;

/** What a serializer makes of an Error is still one, and so loses its credentials as any Error does. */
function serializeError(error: Error, serializer: Serializer, depth = 0): unknown {
  const result = serializer(error);
  if (!isObject(result) || isError(result) || !isString(result.stack)) return result;
  const { type, ...rest } = result as Fields;
  const revived: Error = Object.assign(Object.create(Error.prototype), { name: type ?? 'Error', ...rest });
  const { cause } = error;
  // pino's standard serializer, known by its `raw`, drops the cause and appends its text to the message and the stack.
  if (result.raw !== error || cause === undefined || 'cause' in rest || depth === MAX_CAUSES) return revived;
  for (const key of ['message', 'stack'] as const)
    if (`${revived[key]}`.startsWith(`${error[key]}`)) revived[key] = error[key] as string;
  revived.cause = isError(cause) ? serializeError(cause, serializer, depth + 1) : cause;
  return revived;
}

/** pino's fields as ours: serialized, and with the Error under `error`. */
export function serialize(given: Fields, serializers: Serializers): Fields {
  const fields: Fields = {};
  for (const key of Object.keys(given)) {
    let name = key === 'message' ? freeKey(key, given) : key;
    let value: unknown;
    try {
      value = given[key];
      const serializer = value !== undefined && Object.hasOwn(serializers, key) && serializers[key];
      if (key === 'err' && isError(value) && !Object.hasOwn(given, 'error')) name = 'error';
      if (serializer) value = isError(value) ? serializeError(value, serializer) : serializer(value);
    } catch {
      // Without the reason: it may quote the very value that was to be hidden.
      value = '[serializer failed]';
    }
    put(fields, name, value);
  }
  return fields;
}

/** Requests, responses and their wrappers have keys such as `req`, but are only ever shown as a summary. */
const isConnection = (item: Fields) =>
  hasMethod(item, 'pipe') || hasMethod(item.raw, 'pipe') || (item.headers && item.socket);

export const hasSerializer = (fields: Fields, serializers: Serializers): boolean =>
  Object.keys(serializers).some((key) => Object.hasOwn(fields, key));

/** The fields of a class instance, if a serializer is for one of them. Otherwise the log shows it in its own way. */
export function instanceFields(item: unknown, serializers: Serializers): Fields | undefined {
  if (!isObject(item) || isConnection(item)) return undefined;
  // A `toJSON` may hide keys too.
  const view = hasMethod(item, 'toJSON') ? attempt(() => (item.toJSON as () => unknown)()) : item;
  return isObject(view) && hasSerializer(view, serializers) ? view : undefined;
}
