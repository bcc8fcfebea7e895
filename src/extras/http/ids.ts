import type { IncomingMessage } from 'node:http';
import { requestKey } from '../../support/global.js';
import { isString } from '../../support/options.js';

/** What every record of a request holds. The trace fields are there if it came with a valid `traceparent`. */
export interface RequestIds {
  /** The id that the client or the application gave the request, or else a random UUID. */
  requestId: string;
  /** 32 lower-case hex digits. */
  traceId?: string;
  /** The caller's span, which the header calls `parent-id`. */
  spanId?: string;
  /** Two hex digits: `01` if the caller samples the trace. */
  traceFlags?: string;
}

export const IDS: unique symbol = requestKey() as never;

export type Identified = IncomingMessage & { [IDS]?: Readonly<RequestIds> };

/** The ids of a request that is being logged: Node's, Express's or Fastify's. */
export const requestIds = (request: object): Readonly<RequestIds> | undefined =>
  (request as Identified)[IDS] ?? (request as { raw?: Identified }).raw?.[IDS];

// Covers UUIDs, base64 and the ids of common proxies. Node joins a repeated header with ", ", which fails.
const REQUEST_ID = /^[\w.:;@=+/|-]{1,128}$/;

export const isRequestId = (value: unknown): value is string => isString(value) && REQUEST_ID.test(value);

// W3C Trace Context: lower-case hex, no version ff, and no id of zeros alone. Only a version after 00 may
// have more parts, which are not to be read.
const TRACEPARENT =
  /^(?!ff)([\da-f]{2})-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})(-[^,]{0,456})?$/;

export function idsOf(requestId: string, traceparent: unknown): RequestIds {
  const parts = isString(traceparent) ? TRACEPARENT.exec(traceparent) : null;
  if (!parts) return { requestId };
  const [, version, traceId, spanId, traceFlags, more] = parts;
  return version === '00' && more ? { requestId } : { requestId, traceId, spanId, traceFlags };
}
