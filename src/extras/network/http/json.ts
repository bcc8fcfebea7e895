import { toJson } from '../../../platform/installed.js';
import type { Formatter } from '../../../record/types.js';
import { FORMATTER } from '../../../support/options.js';
import type { Entry, Transport } from '../delivery/transport.js';
import { checkLoggerOptions } from '../options.js';
import { isSuccess } from './answer.js';
import { ENDPOINT, Endpoint, type EndpointOptions, HTTP_URL, toHttpUrl } from './endpoint.js';
import type { Answer, Platform } from './platform.js';

export interface HttpOptions extends EndpointOptions {
  /** Where batches are posted. In a browser it may be relative. */
  url: string | URL;
  /** JSON lines, or one JSON array. Default `'lines'`. */
  format?: 'lines' | 'array';
  /** Makes the text of each record, which for an array has to be JSON. Default: its JSON form. */
  formatter?: Formatter;
}

const RETRIED = [408, 429, 500, 502, 503, 504];

/** Posts records in their JSON form. */
export function httpTransport(platform: Platform, options: HttpOptions): Transport {
  checkLoggerOptions(
    'HttpLogger',
    options,
    {
      url: HTTP_URL,
      format: { test: (value) => value === 'lines' || value === 'array', accepts: '"lines" or "array"' },
      formatter: FORMATTER,
      ...ENDPOINT,
    },
    ['url'],
  );
  const { formatter } = options;
  const asArray = options.format === 'array';
  const endpoint = new Endpoint(platform, toHttpUrl(options.url) as URL, options, {
    'content-type': asArray ? 'application/json' : 'application/x-ndjson',
  });

  const bodyOf = (entries: readonly Entry[]) => {
    const texts = entries.map((entry) => entry.text);
    return asArray ? `[${texts.join(',')}]` : `${texts.join('\n')}\n`;
  };
  const judge = (answer: Answer, entries: readonly Entry[]) =>
    isSuccess(answer) ? undefined : endpoint.judge(answer, entries.length, RETRIED, 'split');

  return {
    label: `HTTP to ${endpoint.origin}`,
    encode(record) {
      if (!formatter) return toJson(record);
      const text = `${formatter.format(record, { color: false })}`;
      // One text that is not JSON would spoil the whole array.
      if (asArray) JSON.parse(text);
      return text;
    },
    send: async (entries, signal) => judge(await endpoint.post(bodyOf(entries), signal), entries),
    pack: (entries) => endpoint.pack(bodyOf(entries), (answer) => judge(answer, entries)),
    close: () => endpoint.close(),
  };
}
