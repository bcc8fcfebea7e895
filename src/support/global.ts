// All that Cologne keeps outside its own modules. Entries share the core's modules, so a symbol is global only
// where it has to reach another copy of the code.

/** One value for the thread. `import` and `require` load different files, and a program may use both. */
export function shared<Value>(name: string, create: () => Value): Value {
  const holder = globalThis as Record<symbol, Record<string, Value> | undefined>;
  const key = Symbol.for('cologne');
  holder[key] ??= {};
  holder[key][name] ??= create();
  return holder[key][name];
}

/** Where `cologne/http` leaves the ids of a request that it logs, on Node's request. */
export const requestKey = (): symbol => shared('requestIds', Symbol);

// These join two installed copies, of any version: the provider on `process.logging` may be another's.

/** A provider's method that says whether its loggers are running right now. */
export const DELIVERING = /* @__PURE__ */ Symbol.for('cologne.delivering');
/** A provider's method that gives a logger every record, until the function that it returns is called. */
export const TAP = /* @__PURE__ */ Symbol.for('cologne.tap');
/**
 * What Cologne's own entries add to records. Among the fields of `withContext`: a function that sets header fields.
 * On a provider: a method that takes a source of fields for every record. After the fields of `child`: its own level.
 */
export const STAMP = /* @__PURE__ */ Symbol.for('cologne.stamp');
/** On a console method that a bridge has replaced: the real one. */
export const ORIGINAL = /* @__PURE__ */ Symbol.for('cologne.original');
/** On a listener of `flushOnSignals`, so that two of them do not each take the other for the application's. */
export const SIGNAL = /* @__PURE__ */ Symbol.for('cologne.signal');
