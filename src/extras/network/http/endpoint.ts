import { atOnce } from '../../../support/at-once.js';
import { attempt, isPlain } from '../../../support/kinds.js';
import { BOOLEAN, type Check, isFunction, isObject, isString, OBJECT } from '../../../support/options.js';
import { DELIVERY, type DeliveryOptions } from '../delivery/settings.js';
import { type Parcel, type Refusal, Throttled } from '../delivery/transport.js';
import { parseUrl, type TlsOptions } from '../options.js';
import { quote, reasonIn, shareIn } from './answer.js';
import type { Answer, Client, Platform } from './platform.js';

export type HeaderMap = Record<string, string>;

/** What the loggers that speak HTTP share. */
export interface EndpointOptions extends DeliveryOptions {
  /**
   * Headers for each request, or a function that gives them for each attempt. It may be async, but the exit of the
   * process cannot wait for it, and uses the headers of the attempt before. Default: none.
   */
  headers?: HeaderMap | (() => HeaderMap | Promise<HeaderMap>);
  /** Basic or bearer authentication. Default: the user and password in the URL, if it has any. */
  auth?: { username: string; password: string } | { token: string };
  /** Compresses the bodies. Default false. */
  gzip?: boolean;
  /** For `https:` URLs, in Node. Default: Node's own settings. */
  tls?: TlsOptions;
}

const isHeaderValue = (value: unknown) => isString(value) && /^[\t -~\x80-\xff]*$/.test(value);

export const isHeaderMap = (value: unknown): value is HeaderMap =>
  isPlain(value) &&
  Object.entries(value).every(([name, text]) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && isHeaderValue(text));

function isAuth(value: unknown): boolean {
  if (!isObject(value)) return false;
  const { token, username, password } = value;
  if (Object.keys(value).length === 1) return token !== '' && isHeaderValue(token);
  return (
    Object.keys(value).length === 2 && isString(username) && !username.includes(':') && isString(password)
  );
}

export const toHttpUrl = (value: unknown): URL | undefined => parseUrl(value, ['http:', 'https:']);
export const HTTP_URL: Check = { test: toHttpUrl, accepts: 'an http: or https: URL' };
const HEADERS = 'an object of header names and one-line Latin-1 strings';

export const ENDPOINT: Record<keyof EndpointOptions, Check> = {
  headers: {
    test: (value) => isFunction(value) || isHeaderMap(value),
    accepts: `${HEADERS}, or a function that gives one`,
  },
  auth: {
    test: isAuth,
    accepts: '{ token } or { username, password }: strings, with no line break in a token or colon in a name',
  },
  gzip: BOOLEAN,
  tls: OBJECT,
  ...DELIVERY,
};

const lowerCased = (headers: HeaderMap): HeaderMap =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const base64 = (text: string) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));

const LONGEST_PAUSE = 3_600_000;
const TOO_LARGE = 413;
const SERVER_ERROR = 500;

/** A URL and the credentials that go with it. */
export class Endpoint {
  /** The URL without the parts that can hold a secret: the path is one. */
  readonly origin: string;
  readonly #client: Client;
  readonly #fixed: HeaderMap;
  readonly #compute: (() => unknown) | undefined;
  readonly #secrets: string[];
  #latest: HeaderMap | undefined;

  constructor(platform: Platform, given: URL, options: EndpointOptions, defaults: HeaderMap) {
    const url = new URL(given);
    const inUrl = { username: decoded(url.username), password: decoded(url.password) };
    const auth = options.auth ?? (url.username || url.password ? inUrl : undefined);
    url.username = '';
    url.password = '';
    const { headers, gzip = false, tls } = options;

    this.origin = url.origin;
    this.#client = platform.connect(url, gzip, tls);
    this.#fixed = lowerCased(defaults);
    if (auth) {
      this.#fixed.authorization =
        'token' in auth ? `Bearer ${auth.token}` : `Basic ${base64(`${auth.username}:${auth.password}`)}`;
    }
    if (typeof headers === 'function') this.#compute = headers;
    else Object.assign(this.#fixed, lowerCased(headers ?? {}));
    const parts = [...url.pathname.split('/'), ...url.search.split(/[?&=]/)].filter(
      (part) => part.length > 4,
    );
    this.#secrets = [...Object.values(auth ?? {}), ...parts, ...parts.map(decoded)];
  }

  async post(body: string, signal: AbortSignal): Promise<Answer> {
    const headers = this.#compute ? { ...this.#fixed, ...(await computed(this.#compute)) } : this.#fixed;
    this.#latest = headers;
    signal.throwIfAborted();
    return this.#client.post(body, headers, signal);
  }

  /** The same request for the exit, where a `headers` function cannot be waited for. */
  pack(body: string, judge: (answer: Answer) => Refusal | undefined): Parcel | undefined {
    const compute = this.#compute;
    const fresh = compute ? attempt(() => atOnce(compute())) : {};
    if (isHeaderMap(fresh)) this.#latest = { ...this.#fixed, ...lowerCased(fresh) };
    if (!this.#latest) throw new Error('the headers function gave no headers in time');
    const errand = this.#client.pack?.(body, this.#latest);
    return errand && { errand, judge: (answer) => judge(answer as Answer) };
  }

  /** What an answer other than a success means for a batch. It throws if the status is to be `retried`. */
  judge(answer: Answer, rejected: number, retried: number[], tooLarge: Refusal['tooLarge']): Refusal {
    const { status } = answer;
    const reason = `HTTP ${status}${this.quote(reasonIn(answer))}`;
    const share = shareIn(answer, rejected);
    if (share) return { ...share, reason };
    if (!retried.includes(status))
      return { rejected, reason, ...(status === TOO_LARGE ? { tooLarge } : { pause: true }) };
    // `Retry-After` holds seconds or a date.
    const text = answer.retryAfter?.trim() ?? '';
    const pause = /^[\d.]+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
    throw new Throttled(reason, Math.min(pause || 0, LONGEST_PAUSE), status === SERVER_ERROR);
  }

  quote(words: unknown): string {
    const { 'content-type': _, ...headers } = this.#latest ?? {};
    const sent = Object.values(headers).flatMap((value) => value.split(/[\s,;=]+/));
    return quote(
      words,
      [...this.#secrets, ...sent].filter((secret) => secret.length > 2),
    );
  }

  close(): void {
    this.#client.close?.();
  }
}

async function computed(compute: () => unknown): Promise<HeaderMap> {
  let headers: unknown;
  try {
    headers = await compute();
  } catch {
    // What a client for tokens throws often quotes its request.
    throw new Error('the headers function threw');
  }
  if (!isHeaderMap(headers)) throw new Error(`the headers function must give ${HEADERS}`);
  return lowerCased(headers);
}
