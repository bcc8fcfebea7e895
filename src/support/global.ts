// All that Cologne keeps outside its own modules. A program may hold several copies of a module: `import` and
// `require` load different files, each CommonJS entry carries its own, and two versions may be installed.

/** One value for the thread, whichever copy of the code asks first. Versions agree on what a name holds. */
export function shared<Value>(name: string, create: () => Value): Value {
  const holder = globalThis as Record<symbol, Record<string, Value> | undefined>;
  const key = Symbol.for('cologne');
  holder[key] ??= {};
  holder[key][name] ??= create();
  return holder[key][name];
}

/** Where `cologne/http` leaves the ids of a request that it logs, on Node's request. */
export const requestKey = (): symbol => shared('requestIds', Symbol);

/** The method of `asPino`'s loggers with which `fastifyRequestLog` joins them to a request's line. */
export const joinKey = (): symbol => shared('joinRequestLine', Symbol);

// What a provider offers to our own entries. `Hooks` in core/provider.ts has the signatures.

/** A provider's method that says whether its loggers are running right now. */
export const DELIVERING = /* @__PURE__ */ Symbol.for('cologne.delivering');
/** A provider's method that gives a logger every record, until the function that it returns is called. */
export const TAP = /* @__PURE__ */ Symbol.for('cologne.tap');
/** A provider's method that takes a source of fields for every record, such as the ids of the active span. */
export const SET_AMBIENT = /* @__PURE__ */ Symbol.for('cologne.setAmbient');
/** A provider's method that makes the platform's AsyncLocalStorage. */
export const CREATE_STORAGE = /* @__PURE__ */ Symbol.for('cologne.createStorage');

/** Among the fields of `withContext`: a function that sets header fields of each record. */
export const STAMP = /* @__PURE__ */ Symbol.for('cologne.stamp');
/** Among the fields of `child`: the least severe level that passes, in place of the level rules. */
export const OWN_THRESHOLD = /* @__PURE__ */ Symbol.for('cologne.ownThreshold');
/**
 * A method of our own loggers, called when a provider has replaced or removed one. The logger delivers what it
 * holds and lets go of its file or socket. Unlike after `close`, it works as before if it is used again.
 */
export const RELEASE = /* @__PURE__ */ Symbol.for('cologne.release');
/** On a console method that a bridge has replaced: the real one. */
export const ORIGINAL = /* @__PURE__ */ Symbol.for('cologne.original');
/** On a listener of `flushOnSignals`, so that two of them do not each take the other for the application's. */
export const SIGNAL = /* @__PURE__ */ Symbol.for('cologne.signal');
