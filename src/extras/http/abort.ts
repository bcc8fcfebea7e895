import type { Http2Session, Http2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Outcome } from './options.js';

/** What was seen of a request before it was aborted. */
export interface Evidence {
  socket: Socket | undefined;
  /** In HTTP/2. A stream forgets its session when it closes. */
  stream: Http2Stream | undefined;
  session: Http2Session | undefined;
  /** Whether the HTTP/2 stream was destroyed on this side, rather than reset by the client. */
  wasDestroyedHere: boolean;
  hasTimedOut: boolean;
  /** What the response was destroyed with, or what the stream that was piped into it failed with. */
  bodyError: unknown;
  /** What the application threw. */
  thrown: unknown;
}

/** The codes with which a connection fails if its other end has gone, or sends what is not HTTP or TLS. */
const CLIENT_FAULT = /^(ECONNRESET|ECONNABORTED|EPIPE|ETIMEDOUT|EHOSTUNREACH|HPE_|ERR_SSL_|ERR_HTTP2_)/;

const codeOf = (error: unknown) => String((error as { code?: unknown } | null | undefined)?.code);

const timedOutSessions = new WeakSet<Http2Session>();
function markTimedOut(this: Http2Session): void {
  timedOutSessions.add(this);
}

/** When an HTTP/2 session times out, Node destroys it and gives its streams no reason. */
export function watchTimeout(session: Http2Session): void {
  if (!session.listeners('timeout').includes(markTimedOut)) session.prependListener('timeout', markTimedOut);
}

function hasClientLeft({ socket, stream, session, wasDestroyedHere, bodyError }: Evidence): boolean {
  // The same codes come from an upstream server whose answer is passed on, and then the client is not to blame.
  if (stream)
    return !wasDestroyedHere || (Boolean(session?.destroyed) && CLIENT_FAULT.test(codeOf(stream.errored)));
  return (
    Boolean(socket?.readableEnded) ||
    (socket?.errored !== bodyError && CLIENT_FAULT.test(codeOf(socket?.errored)))
  );
}

/** Why a request was aborted, and the error that goes with it. */
export function explainAbort(evidence: Evidence): Pick<Outcome, 'abortReason' | 'error'> {
  const { socket, stream, session, hasTimedOut, bodyError, thrown } = evidence;
  const connectionError = (stream ?? socket)?.errored;
  if (codeOf(connectionError) === 'ERR_HTTP_REQUEST_TIMEOUT')
    return { abortReason: 'timeout', error: thrown };
  if (hasClientLeft(evidence)) return { abortReason: 'client', error: thrown };
  const error = thrown ?? bodyError ?? connectionError ?? undefined;
  if (hasTimedOut || (session && timedOutSessions.has(session))) return { abortReason: 'timeout', error };
  return { abortReason: error === undefined ? 'server' : 'error', error };
}
