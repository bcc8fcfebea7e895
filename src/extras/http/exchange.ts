import type { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2Session, Http2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { boundText } from '../../record/cut.js';
import type { LevelLike } from '../../record/levels.js';
import { explainAbort, watchTimeout } from './abort.js';
import { WATCHER, type Watcher, watch, whenClosed } from './events.js';
import { type Mount, writeLines } from './line.js';
import type { Outcome } from './options.js';
import { SWITCHING_PROTOCOLS, watchHandshake } from './upgrade.js';

/** Node's request, with what Express, HTTP/2 and an `upgrade` event add to it. */
type Incoming = IncomingMessage & { originalUrl?: string; stream?: Http2Stream; upgrade?: boolean };
type Outgoing = ServerResponse & { errored?: unknown };

const MAX_PATH = 2048;

/** A request's URL without the parts that hold secrets. */
export function pathOf(url: string): string {
  const query = url.indexOf('?');
  let path = query < 0 ? url : url.slice(0, query);
  // A request to a proxy names a whole URL, which may have a user and a password.
  if (path[0] !== '/') path = path.replace(/\/\/[^/]*@/, '//');
  return boundText(path, MAX_PATH, undefined);
}

/** The exchange of Node's request or response, if it is being logged. */
export const exchangeOf = (emitter: object): Exchange | undefined =>
  (emitter as { [WATCHER]?: Exchange })[WATCHER];

function onFinish(this: ServerResponse): void {
  exchangeOf(this)?.finish();
}

/** One request and its response. It watches them until they are over, and then has the line written. */
export class Exchange implements Watcher {
  readonly method: string;
  readonly path: string;
  /** Each middleware that the request has passed, the outermost first. */
  readonly mounts: Mount[];
  /** The async context of the innermost mount. */
  resource: AsyncResource;
  /** What the application threw. */
  error: unknown;
  /** The framework's own say in whether a line at some level is written. */
  allows: ((level: LevelLike) => boolean) | undefined;
  /** Called at the end if no line was written. */
  otherwise: (() => void) | undefined;
  isOver = false;

  readonly #began: number;
  readonly #incoming: Incoming;
  readonly #outgoing: Outgoing;
  readonly #socket: Socket | undefined;
  readonly #stream: Http2Stream | undefined;
  readonly #session: Http2Session | undefined;
  #source: Readable | undefined;
  #hasTimedOut = false;
  #wasDestroyedHere = false;
  #stopWatching: (() => void) | undefined;

  /** For an `upgrade` or `connect` event, `outgoing` is the socket. */
  constructor(incoming: Incoming, outgoing: Outgoing, mount: Mount, resource: AsyncResource, began: number) {
    // Read now, since routers rewrite the URL.
    this.method = incoming.method ?? '';
    this.path = pathOf(incoming.originalUrl ?? incoming.url ?? '');
    this.mounts = [mount];
    this.resource = resource;
    this.#began = began;
    this.#incoming = incoming;
    this.#outgoing = outgoing;
    this.#socket = incoming.socket ?? outgoing.socket ?? undefined;
    this.#stream = incoming.httpVersionMajor === 2 ? incoming.stream : undefined;
    this.#session = this.#stream?.session;
    watch(incoming, this);
    watch(outgoing, this);
    this.#awaitEnd();
  }

  #awaitEnd(): void {
    const outgoing = this.#outgoing;
    const socket = this.#socket;
    // Earlier middleware may have taken so long that the events have passed.
    if (outgoing.writableFinished || socket?.destroyed) {
      process.nextTick(() => (outgoing.writableFinished ? this.#end(outgoing.statusCode) : this.#abort()));
      return;
    }
    const isBare = (outgoing as object) === socket;
    if (!isBare) outgoing.on('finish', onFinish);
    if (this.#session) watchTimeout(this.#session);
    else if (socket && outgoing.socket === null) this.#awaitClose(socket);
    else if (socket && (isBare || this.#incoming.headers.upgrade)) this.#awaitHandshake(socket);
  }

  /** A response without a socket is not told when the connection closes. */
  #awaitClose(socket: Socket): void {
    // Either it waits behind another response, or it was made for a WebSocket that is open already, as in express-ws.
    this.#stopWatching = whenClosed(socket, () =>
      this.#incoming.upgrade && socket.bytesWritten > 0 ? this.#end(SWITCHING_PROTOCOLS) : this.#abort(),
    );
  }

  #awaitHandshake(socket: Socket): void {
    this.#stopWatching = watchHandshake(socket, (status) => {
      const { headersSent, statusCode } = this.#outgoing;
      if ((headersSent ? statusCode : status) === SWITCHING_PROTOCOLS) {
        // From here on the connection serves this request alone, so its messages get the request's context.
        watch(socket, this);
        this.#end(SWITCHING_PROTOCOLS);
      } else if (!headersSent && status >= 200) this.#end(status);
    });
  }

  notice(emitter: EventEmitter, event: string | symbol, detail: unknown): void {
    if (event === 'timeout') this.#hasTimedOut = true;
    else if (event === 'aborted') this.#wasDestroyedHere = Boolean(this.#stream?.destroyed);
    else if (emitter !== this.#outgoing) return;
    else if (event === 'pipe') this.#source = detail as Readable;
    else if (event === 'close') this.#abort();
  }

  /** Makes the client's address readable at the end. A closed socket knows it only if it was asked before. */
  keepAddress(): void {
    const remoteAddress = this.#socket?.remoteAddress;
    if (!this.#stream || !this.#socket) return;
    // The `socket` of an HTTP/2 request is a proxy, which reads from the stream once that has closed.
    const { remotePort, remoteFamily } = this.#socket;
    Object.assign(this.#stream, { remoteAddress, remotePort, remoteFamily });
  }

  /** `finish` also comes when the last write has failed, and in HTTP/2 when the stream was reset. */
  finish(): void {
    const hasFailed = this.#stream
      ? this.#incoming.aborted || this.#stream.rstCode
      : this.#socket?.destroyed || this.#socket?.errored;
    if (hasFailed) this.#abort();
    else this.#end(this.#outgoing.statusCode);
  }

  #abort(): void {
    if (this.isOver) return;
    const outgoing = this.#outgoing;
    const abort = explainAbort({
      socket: this.#socket,
      stream: this.#stream,
      session: this.#session,
      wasDestroyedHere: this.#wasDestroyedHere,
      hasTimedOut: this.#hasTimedOut,
      bodyError:
        (outgoing as object) === this.#socket ? undefined : (outgoing.errored ?? this.#source?.errored),
      thrown: this.error,
    });
    this.error = abort.error;
    this.#end(outgoing.headersSent ? outgoing.statusCode : undefined, abort.abortReason);
  }

  #end(status: number | undefined, abortReason?: Outcome['abortReason']): void {
    if (this.isOver) return;
    this.isOver = true;
    this.#stopWatching?.();
    const durationMs = Math.round((performance.now() - this.#began) * 1000) / 1000;
    const outcome: Outcome = { method: this.method, path: this.path, status, durationMs };
    if (abortReason) Object.assign(outcome, { aborted: true, abortReason });
    if (this.error !== undefined) outcome.error = this.error;
    this.resource.runInAsyncScope(this.#write, this, outcome);
  }

  #write(outcome: Outcome): void {
    // A failed `pipeline` takes the socket off the request, and the options' functions look for the address there.
    const incoming = this.#incoming as { socket: Socket | null | undefined };
    const isDetached = incoming.socket === null;
    if (isDetached) incoming.socket = this.#socket;
    if (!writeLines(this.mounts, outcome, this.allows)) this.otherwise?.();
    if (isDetached) incoming.socket = null;
  }
}
