import { fieldsOf, freeKey } from '../../../record/header.js';
import { failureOf } from '../../../record/text.js';
import { traceOf } from '../../../record/trace.js';
import type { LogRecord } from '../../../record/types.js';
import type { Fields } from '../../../support/kinds.js';
import { isObject, isString } from '../../../support/options.js';
import type { Entry } from '../delivery/transport.js';

/** By level, as the appendix of OpenTelemetry's log data model maps syslog. */
const SEVERITIES = [21, 19, 18, 17, 13, 10, 9, 5];
const LATEST_TIME = 2n ** 64n - 1n;

// A Protobuf string is valid UTF-8: one half of a surrogate pair could get a whole batch refused.
const quote = (text: string) => JSON.stringify(text.replace(/\p{Surrogate}/gu, '\ufffd'));

function anyValue(value: unknown): string {
  if (isString(value)) return `{"stringValue":${quote(value)}}`;
  if (typeof value === 'boolean') return `{"boolValue":${value}}`;
  if (Number.isSafeInteger(value)) return `{"intValue":${value}}`;
  if (Number.isFinite(value)) return `{"doubleValue":${value}}`;
  if (Array.isArray(value)) return `{"arrayValue":{"values":[${value.map(anyValue).join(',')}]}}`;
  if (isObject(value)) return `{"kvlistValue":{"values":${keyValues(value)}}}`;
  return value == null ? '{}' : anyValue(String(value));
}

function keyValues(fields: Fields, nameOf = (key: string) => key): string {
  let text = '';
  for (const key of Object.keys(fields)) {
    if (fields[key] !== undefined)
      text += `${text && ','}{"key":${quote(nameOf(key))},"value":${anyValue(fields[key])}}`;
  }
  return `[${text}]`;
}

/**
 * Loki refuses a whole batch over one attribute whose name has no ASCII letter or digit, and it may stand behind any
 * collector. It keeps nothing of the other characters, so code points in front also keep two such names apart.
 */
function attributeName(key: string, fields: Fields): string {
  if (/[a-z\d]/i.test(key)) return key;
  const codes = Array.from(key, (character) => character.codePointAt(0)?.toString(16));
  const name = `u${codes.join('_')}_${key}`;
  return Object.hasOwn(fields, name) ? freeKey(name, fields) : name;
}

const attributes = (fields: Fields) =>
  `"attributes":${keyValues(fields, (key) => attributeName(key, fields))},"droppedAttributesCount":0`;

/** Replaces the field `key` by `others`, unless that would overwrite one of the user's. */
function rename(fields: Fields, key: string, others: Fields): void {
  if (Object.keys(others).some((other) => other !== key && Object.hasOwn(fields, other))) return;
  Object.assign(fields, { [key]: undefined }, others);
}

/** Gives the error and the caller the names of OpenTelemetry's semantic conventions. */
function followConventions(fields: Fields, { _caller }: LogRecord): void {
  const failure = failureOf((key) => fields[key]);
  if (failure) {
    const { key, name, message, stack, rest } = failure;
    rename(fields, key, {
      [key]: rest,
      'exception.type': name,
      'exception.message': message,
      'exception.stacktrace': stack,
    });
  }
  if (_caller) {
    rename(fields, '_caller', {
      'code.file.path': _caller.file,
      'code.line.number': _caller.line,
      'code.column.number': _caller.column,
    });
  }
}

/** Takes the ids out of the fields. One that is not valid stays an attribute. */
function takeTrace(fields: Fields): string {
  const trace = traceOf((key) => fields[key]);
  if (!trace) return '';
  for (const key of Object.keys(trace)) fields[key] = undefined;
  const { traceId, spanId, traceFlags: flags } = trace;
  return `${flags ? `,"flags":${Number.parseInt(flags, 16)}` : ''},"traceId":"${traceId}"${spanId ? `,"spanId":"${spanId}"` : ''}`;
}

/** A record as an OTLP `LogRecord`, in JSON. */
export function toOtlp(record: LogRecord): string {
  const fields = fieldsOf(record);
  const trace = takeTrace(fields);
  followConventions(fields, record);
  const time = `${record._timestamp < LATEST_TIME ? record._timestamp : LATEST_TIME}`;
  return (
    `{"timeUnixNano":"${time}","observedTimeUnixNano":"${time}",` +
    `"severityNumber":${SEVERITIES[record._level]},"severityText":"${record._levelString}",` +
    `"body":${anyValue(record.message)},${attributes(fields)}${trace}}`
  );
}

/** Returns a function that makes the `ExportLogsServiceRequest` of a batch: one scope for each name. */
export function otlpEnvelope(resource: Fields): (entries: readonly Entry[]) => string {
  const head = `{"resourceLogs":[{"resource":{${attributes(resource)}},"scopeLogs":[`;
  return (entries) => {
    const byName = new Map<string, string[]>();
    for (const { from, text } of entries) {
      if (!byName.has(from)) byName.set(from, []);
      byName.get(from)?.push(text);
    }
    const scopes = [...byName].map(
      ([name, records]) => `{"scope":{"name":${quote(name)}},"logRecords":[${records.join(',')}]}`,
    );
    return `${head}${scopes.join(',')}]}]}`;
  };
}
