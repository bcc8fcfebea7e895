import type { CallerHeader } from '../../generated/log-json.js';
import { freeKey } from '../../record/header.js';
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
}

/** A request's line is known by its fields. Alone, a `path` or a `status` could be anything. */
function requestOf(get: Get): RequestLine | undefined {
  const durationMs = get('durationMs');
  if (typeof durationMs !== 'number') return undefined;
  const [method, path, status] = [get('method'), get('path'), get('status')];
  return isString(method) && isString(path) && (status === undefined || Number.isInteger(status))
    ? { method, path, status: status as number | undefined, durationMs }
    : undefined;
}

/** The fields that a dialect makes of a record, and the keys of the record's fields that they replace. */
function ownFields(dialect: Dialect, { from, get }: Passage): { own: Fields; replaced: string[] } {
  const own = dialect.name?.(from) ?? {};
  const replaced: string[] = [];

  const failure = failureOf(get);
  if (failure) {
    Object.assign(own, dialect.error(failure));
    replaced.push(failure.key);
  }
  const trace = traceOf(get);
  if (trace) {
    Object.assign(own, dialect.trace(trace));
    replaced.push(...Object.keys(trace));
  }
  const caller = dialect.caller && get('_caller');
  if (isObject(caller)) {
    Object.assign(own, dialect.caller?.(caller as unknown as CallerHeader));
    replaced.push('_caller');
  }
  const request = dialect.request && requestOf(get);
  if (request) {
    Object.assign(own, dialect.request?.fields(request));
    if (dialect.request?.replaces) replaced.push(...Object.keys(request));
  }
  for (const [key, merge] of dialect.merges ?? []) {
    const theirs = own[key] && get(key);
    if (!isPlain(theirs)) continue;
    own[key] = merge(own[key] as Fields, theirs);
    replaced.push(key);
  }
  return { own, replaced };
}

/** Whether `own` has a key. A service reads `error.kind` as `kind` inside `error`. */
function holds(own: Fields, key: string): boolean {
  if (Object.hasOwn(own, key)) return true;
  const dot = key.indexOf('.');
  const inner = dot > 0 && own[key.slice(0, dot)];
  return isPlain(inner) && Object.hasOwn(inner, key.slice(dot + 1));
}

function asideIn(passage: Passage): Aside {
  const given: string[] = [];
  const takenKeys = () => {
    const fields = Array.from({ length: passage.count }, (_, index) => passage.keyAt(index));
    return Object.fromEntries([...fields, ...given].map((key) => [key, true]));
  };
  return (key) => {
    // One `_` nearly always does, and then the keys need not be collected.
    let free = `${key}_`;
    if (passage.get(free) !== undefined || given.includes(free)) free = freeKey(key, takenKeys());
    given.push(free);
    return free;
  };
}

/** Writes all that follows the message: the record's fields, out of the service's way, and then the dialect's own. */
export function translate(dialect: Dialect, passage: Passage): void {
  const { own, replaced } = ownFields(dialect, passage);
  const { get } = passage;
  const aside = asideIn(passage);
  const ownKeys = Object.keys(own);

  for (let index = 0; index < passage.count; index++) {
    const key = passage.keyAt(index);
    if (replaced.includes(key)) continue;
    if ((ownKeys.length > 0 && holds(own, key)) || (!dialect.conform && dialect.reads.has(key))) {
      passage.write(aside(key), get(key));
      continue;
    }
    const changed = dialect.conform?.(key, get, aside);
    if (changed) passage.write(changed.key, changed.value);
    else passage.keep(index);
  }
  for (const key of ownKeys) passage.write(key, own[key]);
}
