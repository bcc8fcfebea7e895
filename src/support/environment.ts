import { shared } from './global.js';
import { reasonOf } from './kinds.js';
import { type Complainant, complain } from './report.js';

const variable = (name: string) => globalThis.process?.env?.[name];

export const isSet = (name: string): boolean => Boolean(variable(name));

/** Reads an environment variable. A wrong value is reported once and ignored: it must not stop the application. */
export function fromEnvironment<T>(
  name: string,
  parse: (value: string, name: string) => T,
  reader: Complainant = 'logger',
): T | undefined {
  const value = variable(name);
  try {
    return value ? parse(value, name) : undefined;
  } catch (error) {
    const reported = shared('wrongVariables', () => new Set<string>());
    if (!reported.has(name)) {
      reported.add(name);
      complain(`${reasonOf(error)}. It is ignored.`, reader);
    }
    return undefined;
  }
}
