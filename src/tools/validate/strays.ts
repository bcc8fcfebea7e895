import { type Fields, isJsonScalar, isPlain, reasonOf } from '../../support/kinds.js';
import { describe, type Path, type Problem, problem } from './problem.js';

// Twice the depth that the provider can be configured for, and well inside the call stack.
const MAX_DEPTH = 1000;

export const cannotBeRead = (error: unknown): string => `a value that cannot be read (${reasonOf(error)})`;

/** Finds what JSON cannot hold, which a schema takes for granted (REC-3). */
export function straysOf(record: Fields): Problem[] {
  const problems: Problem[] = [];
  const visit = (holder: Fields | unknown[], path: Path, ancestors: unknown[]) => {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const complain = (found: string) => problems.push(problem([...path, key], found, 'a JSON value'));
      try {
        const value = (holder as Fields)[key];
        if (isJsonScalar(value) || (holder === record && key === '_timestamp')) continue;
        if (!Array.isArray(value) && !isPlain(value))
          complain(value === undefined ? 'undefined' : describe(value));
        else if (ancestors.includes(value)) complain('a cycle');
        else if (path.length >= MAX_DEPTH) complain(`more than ${MAX_DEPTH} levels of nesting`);
        else visit(value, [...path, key], [...ancestors, value]);
      } catch (error) {
        complain(cannotBeRead(error));
      }
    }
  };
  visit(record, [], [record]);
  return problems;
}
