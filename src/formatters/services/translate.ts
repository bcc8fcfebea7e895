import type { CallerHeader } from '../../generated/log-json.js';
import { keyBeside } from '../../record/header.js';
import { failureOf } from '../../record/text.js';
import { traceOf } from '../../record/trace.js';
import { type Fields, isPlain } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';
import type { Aside, Dialect, Get, RequestLine } from './dialect.js';

/** A record's fields on their way into a line, which is made of bytes in Node and of an object elsewhere. */
export interface Passage {
  /** The log's name. */
  readonly from: string;
  /** How many fields the record has. */
  readonly count: number;
  keyAt(index: number): string;
  readonly get: Get;
  /** Adds a field of the record to the line, unchanged. */
  keep(index: number): void;
  /** Adds another field to the line, unless the value is `undefined`. */
  write(key: string, value: unknown): void;
  /** Adds the fields that `make` gives for the log's name. They are the same each time, so they may be cached. */
  writeName(make: (name: string) => Fields): void;
}

/** Fields that a dialect makes, and the keys of the record's fields that they replace. */
interface Own {
  fields: Fields;
  replaced: string[];
}

/** A request's line is known by its fields. Alone, a `path` or a `status` could be anything. */
function requestOf(get: Get): RequestLine | undefined {
  const path = get('path');
  if (!isString(path)) return undefined;
  const method = get('method');
  const status = get('status') as number | undefined;
  const durationMs = get('durationMs');
  return isString(method) &&
    typeof durationMs === 'number' &&
    (status === undefined || Number.isInteger(status))
    ? { method, path, status, durationMs }
    : undefined;
}

/** What a dialect makes of the field `key` and those that go with it. */
function ownFor(key: string, dialect: Dialect, { get, from }: Passage): Own | undefined {
  switch (key) {
    case 'error':
    case 'err': {
      // `failureOf` looks at both, so it is asked once.
      const failure = (key === 'error' || get('error') === undefined) && failureOf(get);
      return failure ? { fields: dialect.error(failure), replaced: [failure.key] } : undefined;
    }
    case 'traceId': {
      const trace = traceOf(get);
      return trace && { fields: dialect.trace(trace), replaced: Object.keys(trace) };
    }
    case '_caller': {
      const caller = get(key);
      const fields = isObject(caller) && dialect.caller?.(caller as unknown as CallerHeader);
      return fields ? { fields, replaced: [key] } : undefined;
    }
    case 'durationMs': {
      if (!dialect.request) return undefined;
      const { fields, replaces } = dialect.request;
      const request = requestOf(get);
      return request && { fields: fields(request), replaced: replaces ? Object.keys(request) : [] };
    }
    default:
      return key === dialect.name?.key ? { fields: dialect.name.fields(from), replaced: [] } : undefined;
  }
}

/** All that a dialect makes of a record, joined with the user's objects. Most records give nothing. */
function ownOf(dialect: Dialect, passage: Passage): Own | undefined {
  let own: Own | undefined;
  for (let index = 0; index < passage.count; index++) {
    const more = ownFor(passage.keyAt(index), dialect, passage);
    if (more && own) {
      Object.assign(own.fields, more.fields);
      own.replaced.push(...more.replaced);
    } else own ??= more;
  }
  if (!own || !dialect.merges) return own;
  for (const { key, merge } of dialect.merges) {
    const theirs = own.fields[key] && passage.get(key);
    if (!isPlain(theirs)) continue;
    own.fields[key] = merge(own.fields[key] as Fields, theirs);
    own.replaced.push(key);
  }
  return own;
}

/** Whether `fields` have a key. A service reads `error.kind` as `kind` inside `error`. */
function holds(fields: Fields, key: string): boolean {
  if (Object.hasOwn(fields, key)) return true;
  const dot = key.indexOf('.');
  const inner = dot > 0 && fields[key.slice(0, dot)];
  return isObject(inner) && Object.hasOwn(inner, key.slice(dot + 1));
}

function asideIn(passage: Passage): Aside {
  const given: string[] = [];
  return (key) => {
    const free = keyBeside(key, (other) => passage.get(other) !== undefined || given.includes(other));
    given.push(free);
    return free;
  };
}

/** Writes all that follows the message: the record's fields, out of the service's way, and then the dialect's own. */
export function translate(dialect: Dialect, passage: Passage): void {
  const { reads, conform, name } = dialect;
  const { get } = passage;
  const own = ownOf(dialect, passage);
  let aside: Aside | undefined;

  if (name && !own?.fields[name.key]) passage.writeName(name.fields);
  for (let index = 0; index < passage.count; index++) {
    const key = passage.keyAt(index);
    if (own?.replaced.includes(key)) continue;
    const isOurs = own !== undefined && holds(own.fields, key);
    if (!isOurs && !reads.has(key) && !(conform && key.includes('.'))) {
      passage.keep(index);
      continue;
    }
    aside ??= asideIn(passage);
    const changed = conform && !isOurs ? conform(key, get, aside) : { key: aside(key), value: get(key) };
    if (changed) passage.write(changed.key, changed.value);
    else passage.keep(index);
  }
  if (own) for (const key of Object.keys(own.fields)) passage.write(key, own.fields[key]);
}
