import { toJson } from '../../../platform/installed.js';
import type { Transport } from '../delivery/transport.js';
import { checkLoggerOptions } from '../options.js';
import {
  ENDPOINT,
  Endpoint,
  type EndpointOptions,
  HTTP_URL,
  isSuccess,
  retryLater,
  toHttpUrl,
} from './endpoint.js';
import type { Platform } from './platform.js';

export interface HttpOptions extends EndpointOptions {
  /** Where batches are posted. In a browser it may be relative. */
  url: string | URL;
  /** JSON lines, or one JSON array. Default `'lines'`. */
  format?: 'lines' | 'array';
}

const RETRIED = [408, 429, 500, 502, 503, 504];

/** Posts records in their JSON form. */
export function httpTransport(platform: Platform, options: HttpOptions): Transport {
  checkLoggerOptions(
    'HttpLogger',
    options,
    {
      url: HTTP_URL,
      format: [(value) => value === 'lines' || value === 'array', '"lines" or "array"'],
      ...ENDPOINT,
    },
    ['url'],
  );
  const asArray = options.format === 'array';
  const endpoint = new Endpoint(platform, toHttpUrl(options.url) as URL, options, {
    'content-type': asArray ? 'application/json' : 'application/x-ndjson',
  });

  return {
    label: `HTTP to ${endpoint.origin}`,
    encode: toJson,
    async send(entries, signal) {
      const texts = entries.map((entry) => entry.text);
      const answer = await endpoint.post(asArray ? `[${texts.join(',')}]` : `${texts.join('\n')}\n`, signal);
      if (isSuccess(answer)) return undefined;
      if (RETRIED.includes(answer.status)) throw retryLater(answer);
      return { rejected: entries.length, reason: `HTTP ${answer.status}`, split: answer.status === 413 };
    },
    close: () => endpoint.close(),
  };
}
