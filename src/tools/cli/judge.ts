import { FORMAT_VERSION } from '../../generated/constants.js';
import { isHeader, isRecord } from '../../record/header.js';
import { reasonOf } from '../../support/kinds.js';
import { isObject } from '../../support/options.js';
import { type Checker, type Problem, problem } from '../validate/problem.js';
import { isNoise, unreadIn } from './findings.js';
import type { Entry, Fault } from './read/entry.js';
import { mayBeInexact, mayRepeatKeys, parseExact } from './read/exact.js';
import { Unconvertible } from './upgrade/assemble.js';
import { recordIn } from './upgrade/upgrade.js';

/** Says what is wrong. It is called only if that is wanted, since most faults of a large file are only counted. */
type Faults = () => Problem[];

/** An entry as `validate` sees it: a value to check, what is wrong already, or both. */
interface Reading {
  json?: unknown;
  faults?: Faults | undefined;
  /** Whether `--skip-non-json` covers it. */
  isOther: boolean;
}

export function readStrictly(entry: Entry): Reading {
  const { text, value, fault } = entry;
  const isOther = isNoise(entry);
  if (fault) return { faults: () => [fault.problem()], isOther };
  const repeated = mayRepeatKeys(text, value) ? parseExact(text).repeated : [];
  const faults = () => repeated.map((path) => problem(path, 'this key more than once', 'each key once'));
  return { json: value, faults: repeated.length > 0 ? faults : undefined, isOther };
}

/** Version 2 wrote the same `_cologneLog`, but another `_timestamp`. */
const claimsOurFormat = (value: unknown) =>
  isObject(value) && value._cologneLog === FORMAT_VERSION && isHeader('_timestamp', value._timestamp);

/** Reads an entry as `infer` does. Only a record in today's format is still held to every rule of that format. */
export function readAsInfer(entry: Entry): Reading {
  const { text, value } = entry;
  if (claimsOurFormat(value)) {
    // Nearly every record ends here, and is spared a conversion that would take longer than its check.
    if (!mayBeInexact(text, value)) return { json: value, isOther: false };
    const strict = readStrictly(entry);
    if (strict.faults || !isRecord(value)) return strict;
  }
  const found = recordIn(entry);
  if (found && !(found instanceof Unconvertible))
    return { json: { ...found, _timestamp: `${found._timestamp}` }, isOther: false };
  const faults = () => [found?.problem ?? (entry.fault as Fault).problem()];
  return { faults, isOther: !unreadIn(entry, found) };
}

/** Undefined for a valid record. */
export function judge({ json, faults }: Reading, checkers: Checker[]): Faults | undefined {
  if (json === undefined) return faults;
  try {
    if (!faults && checkers.every((checker) => checker.passes(json))) return undefined;
  } catch (error) {
    // A schema that refers to itself can run out of stack.
    return () => [problem([], `a record that cannot be checked (${reasonOf(error)})`, 'less nesting')];
  }
  return () => {
    const problems = [...(faults?.() ?? []), ...checkers.flatMap((checker) => checker.problems(json))];
    return [...new Map(problems.map((each) => [each.message, each])).values()];
  };
}
