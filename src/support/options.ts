/** What an option's value has to be. */
export interface Check {
  test(value: unknown): unknown;
  /** The words that tell a person what passes the test. */
  accepts: string;
}

export const isString = (value: unknown): value is string => typeof value === 'string';
export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown =>
  typeof value === 'function';
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
export const hasMethod = (value: unknown, name: string): boolean =>
  isFunction((value as Record<string, unknown> | null | undefined)?.[name]);

export const STRING: Check = { test: isString, accepts: 'a string' };
export const BOOLEAN: Check = { test: (value) => typeof value === 'boolean', accepts: 'true or false' };
export const FUNCTION: Check = { test: isFunction, accepts: 'a function' };
export const OBJECT: Check = {
  test: (value) => isObject(value) && !Array.isArray(value),
  accepts: 'an object',
};
export const FORMATTER: Check = {
  test: (value) => hasMethod(value, 'format'),
  accepts: 'an object with a format() method, such as new Formatters.Simple()',
};
export const LOGGER: Check = {
  test: (value) => hasMethod(value, 'log'),
  accepts: 'an object with a log() method (cologne/routing has toLogger for a function)',
};

export const integer = (min: number, max = Infinity): Check => ({
  test: (value) =>
    (Number.isInteger(value) || value === max) && (value as number) >= min && (value as number) <= max,
  accepts: `a whole number from ${min} to ${max}`,
});

/** The most milliseconds that `setTimeout` takes. */
export const MAX_DELAY = 2_147_483_647;

// Objects are never spelled out: a configuration can hold credentials.
const describe = (value: unknown) =>
  isString(value)
    ? JSON.stringify(value.slice(0, 80))
    : Array.isArray(value)
      ? 'an array'
      : isObject(value)
        ? 'an object'
        : isFunction(value)
          ? 'a function'
          : String(value);

export function refuse(what: string, accepts: string, value: unknown): never {
  throw new TypeError(`cologne: ${what} must be ${accepts}; got ${describe(value)}`);
}

export function check(what: string, value: unknown, { test, accepts }: Check): void {
  if (!test(value)) refuse(what, accepts, value);
}

/** Refuses unknown options and wrong values. `undefined` counts as not given. */
export function checkOptions<T extends object>(
  owner: string,
  options: T,
  checks: Record<keyof T, Check>,
): void {
  check(`the options of ${owner}`, options, OBJECT);
  const known = Object.keys(checks);
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key)) refuse(`an option of ${owner}`, `one of ${known.join(', ')}`, key);
    if (value !== undefined) check(`option "${key}" of ${owner}`, value, checks[key as keyof T]);
  }
}

/** Like `checkOptions`, and refuses `required` options that are missing. */
export function requireOptions<T extends object>(
  owner: string,
  options: T,
  checks: Record<keyof T, Check>,
  required: string[],
): void {
  checkOptions(owner, options, checks);
  for (const key of required as (keyof T & string)[])
    check(`option "${key}" of ${owner}`, options[key], checks[key]);
}
