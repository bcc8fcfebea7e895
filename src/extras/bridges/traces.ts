import type { Hooks, Provider } from '../../core/provider.js';
import { defaultProvider } from '../../platform/installed.js';
import { SET_AMBIENT } from '../../support/global.js';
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

/** Puts the ids of the active span on every record, as `traceId`, `spanId` and `traceFlags`. */
export function captureTraces(api: TraceApi, options: { provider?: Provider } = {}): Undo {
  check('the first argument of captureTraces', api, [
    () => hasMethod(api?.trace, 'getActiveSpan'),
    "what require('@opentelemetry/api') gives",
  ]);
  checkOptions('captureTraces', options, { provider: [isFunction, 'a Cologne provider'] });
  const provider = (options.provider ?? defaultProvider()) as Provider & Hooks;
  check('the provider of captureTraces', provider, [
    () => isFunction(provider[SET_AMBIENT]),
    'a Cologne provider of this version',
  ]);

  const ids = () => {
    const span = api.trace.getActiveSpan()?.spanContext();
    if (!span || !api.trace.isSpanContextValid(span)) return NONE;
    return {
      traceId: `${span.traceId}`,
      spanId: `${span.spanId}`,
      traceFlags: (span.traceFlags & 255).toString(16).padStart(2, '0'),
    };
  };
  let isOn = true;
  // A tracer that fails must not cost the record.
  provider[SET_AMBIENT](() => (isOn && attempt(ids)) || NONE);
  return () => {
    isOn = false;
  };
}
