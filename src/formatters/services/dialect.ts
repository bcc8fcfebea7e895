import type { CallerHeader, Level } from '../../generated/log-json.js';
import { freeKey } from '../../record/header.js';
import type { Failure } from '../../record/text.js';
import type { Trace } from '../../record/trace.js';
import { type Fields, put } from '../../support/kinds.js';

/** Reads a field of a record. */
export type Get = (key: string) => unknown;

/** Gives a key that the line does not have: `key` with `_` appended. */
export type Aside = (key: string) => string;

/** The fields of the line that `cologne/http` writes for a request. */
export interface RequestLine {
  method: string;
  path: string;
  status: number | undefined;
  durationMs: number;
}

/** Where a log service looks for each part of a record. `translate.ts` applies it. */
export interface Dialect {
  /** The key of the time. */
  time: string;
  /** How many digits of a second the service reads. */
  digits: 3 | 6;
  /** What comes between the time and the message. It is encoded once for each name and level. */
  head(level: Level, name: string): Fields;
  /** Keys that have a meaning for the service, whether or not a line has ours. */
  reads: ReadonlySet<string>;
  /** The place of the log's name, if the user may add to it. `head` cannot hold such a key. */
  name?: { key: string; fields(name: string): Fields };
  error(error: Failure): Fields;
  trace(trace: Trace): Fields;
  caller?(caller: CallerHeader): Fields;
  request?: {
    fields(request: RequestLine): Fields;
    /** Whether these take the place of the record's own fields. */
    replaces: boolean;
  };
  /** The objects of ours that are joined with a user's of the same key. */
  merges?: { key: string; merge(ours: Fields, theirs: Fields): Fields }[];
  /**
   * For a service with a schema: what becomes of a field whose key is in `reads` or has a dot. It gives nothing if the
   * field can stay as it is. Without this, each field with a key of `reads` moves aside.
   */
  conform?(key: string, get: Get, aside: Aside): { key: string; value: unknown } | undefined;
}

/** The words of a list. */
export const keys = (list: string): Set<string> => new Set(list.match(/\S+/g));

/** One object of both. Where they disagree, the user's key gets `_` appended. */
export function beside(ours: Fields, theirs: Fields): Fields {
  const both = { ...ours };
  for (const [key, value] of Object.entries(theirs)) {
    const isTaken = Object.hasOwn(ours, key) && ours[key] !== value;
    put(both, isTaken ? freeKey(key, theirs) : key, value);
  }
  return both;
}
