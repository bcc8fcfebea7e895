import { reasonOf } from './kinds.js';
import { complain } from './report.js';

const warned = new Set<string>();

/** Reads an environment variable. A wrong value is told once and ignored: it must not stop the application. */
export function fromEnvironment<T>(name: string, parse: (value: string, name: string) => T): T | undefined {
  const value = globalThis.process?.env?.[name];
  try {
    return value ? parse(value, name) : undefined;
  } catch (error) {
    if (!warned.has(name) && warned.add(name)) complain(`${reasonOf(error)}. It is ignored.`);
    return undefined;
  }
}
