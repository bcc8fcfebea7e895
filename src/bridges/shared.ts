/** One value for the whole thread: `import` and `require` load this entry twice, and both patch one console. */
export function shared<Value>(name: string, create: () => Value): Value {
  const slots = globalThis as Record<symbol, Value | undefined>;
  const key = Symbol.for(`cologne.bridges.${name}`);
  slots[key] ??= create();
  return slots[key];
}
