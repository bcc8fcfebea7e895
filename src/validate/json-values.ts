import { isJsonScalar, isPlain, reasonOf } from '../record/kinds.js';
import type { Fields } from '../record/types.js';
import { describe, type Problem, problem } from './problem.js';

// Twice the depth that the provider can be configured for, and well inside the call stack.
const MAX_DEPTH = 1000;

/** Finds what JSON cannot hold, which a schema takes for granted (REC-3). */
export function nonJsonValues(record: Fields): Problem[] {
  const problems: Problem[] = [];
  const path: (string | number)[] = [];
  const ancestors = new Set<unknown>();
  const complain = (found: string) => void problems.push(problem(path, found, 'a JSON value'));

  function visitMembers(holder: Fields | unknown[]): void {
    ancestors.add(holder);
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      if (holder === record && key === '_timestamp') continue;
      path.push(key);
      try {
        visit((holder as Fields)[key]);
      } catch (error) {
        complain(`a value that cannot be read (${reasonOf(error)})`);
      }
      path.pop();
    }
    ancestors.delete(holder);
  }

  function visit(value: unknown): void {
    if (isJsonScalar(value)) return;
    if (!Array.isArray(value) && !isPlain(value))
      complain(value === undefined ? 'undefined' : describe(value));
    else if (ancestors.has(value)) complain('a cycle');
    else if (path.length > MAX_DEPTH) complain(`more than ${MAX_DEPTH} levels of nesting`);
    else visitMembers(value);
  }

  visitMembers(record);
  return problems;
}
