import { isString } from '../support/options.js';

/** The ids of W3C Trace Context, as fields of a record hold them: in hex. */
export interface Trace {
  traceId: string;
  spanId?: string;
  traceFlags?: string;
}

const PATTERNS = /* @__PURE__ */ Object.entries({
  traceId: /^(?!0+$)[\da-f]{32}$/i,
  spanId: /^(?!0+$)[\da-f]{16}$/i,
  traceFlags: /^[\da-f]{2}$/i,
});

/** Those of the ids that are valid, if the trace's is. `get` reads a record's field. */
export function traceOf(get: (key: string) => unknown): Trace | undefined {
  let trace: Record<string, string> | undefined;
  for (const [key, pattern] of PATTERNS) {
    const value = get(key);
    if (isString(value) && pattern.test(value)) {
      trace ??= {};
      trace[key] = value.toLowerCase();
    } else if (!trace) break;
  }
  return trace as Trace | undefined;
}
