import type { Hooks, Provider } from '../../core/provider.js';
import { defaultProvider } from '../../platform/installed.js';
import { SET_AMBIENT, shared } from '../../support/global.js';
import { attempt, type Fields } from '../../support/kinds.js';
import { check, checkOptions, hasMethod, isFunction } from '../../support/options.js';
import type { Undo } from './tap.js';

interface SpanContext {
  traceId: string;
  spanId: string;
  traceFlags: number;
}

/** What `import * as api from '@opentelemetry/api'` gives. */
export interface TraceApi {
  trace: {
    getActiveSpan(): { spanContext(): SpanContext } | undefined;
    isSpanContextValid(context: SpanContext): boolean;
  };
}

const NONE: Fields = {};

/** W3C Trace Context has one byte of flags. */
const FLAGS_MASK = 0xff;

interface TraceOptions {
  /** Whose records get the ids. Default: the Cologne provider on `process.logging`, or else the package's own. */
  provider?: Provider;
}

/** Puts the ids of the active span on every record, as `traceId`, `spanId` and `traceFlags`. */
export function captureTraces(api: TraceApi, options: TraceOptions = {}): Undo {
  check('the first argument of captureTraces', api, {
    test: () => hasMethod(api?.trace, 'getActiveSpan'),
    accepts: "what require('@opentelemetry/api') gives",
  });
  checkOptions('captureTraces', options, { provider: { test: isFunction, accepts: 'a Cologne provider' } });
  const provider = (options.provider ?? defaultProvider()) as Provider & Hooks;
  check('the provider of captureTraces', provider, {
    test: () => isFunction(provider[SET_AMBIENT]),
    accepts: 'a Cologne provider of this version',
  });

  const ids = () => {
    const span = api.trace.getActiveSpan()?.spanContext();
    if (!span || !api.trace.isSpanContextValid(span)) return NONE;
    return {
      traceId: `${span.traceId}`,
      spanId: `${span.spanId}`,
      traceFlags: (span.traceFlags & FLAGS_MASK).toString(16).padStart(2, '0'),
    };
  };
  // A tracer that fails must not cost the record.
  const source = () => attempt(ids) ?? NONE;

  // A provider takes one source of ids: that of the newest capture which has not ended.
  const byProvider = shared('traceSources', () => new WeakMap<Provider, Set<() => Fields>>());
  const sources = byProvider.get(provider) ?? new Set();
  byProvider.set(provider, sources.add(source));
  provider[SET_AMBIENT](source);
  return () => {
    if (sources.delete(source)) provider[SET_AMBIENT]([...sources].at(-1));
  };
}
