import { PACKAGE_VERSION } from '../../../generated/constants.js';
import { isPlain } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import type { DeliveryOptions } from '../delivery/settings.js';
import type { Entry, Refusal, Transport } from '../delivery/transport.js';
import { otlpEnvelope, toOtlp } from '../formats/otlp.js';
import { checkLoggerOptions } from '../options.js';
import { isSuccess, jsonOf } from './answer.js';
import { ENDPOINT, Endpoint, type EndpointOptions, HTTP_URL, toHttpUrl } from './endpoint.js';
import {
  checkProtocol,
  gzipFromEnvironment,
  headersFromEnvironment,
  isDisabled,
  resourceFromEnvironment,
  timeoutFromEnvironment,
  tlsFromEnvironment,
  urlFromEnvironment,
} from './environment.js';
import type { Answer, Platform } from './platform.js';

type Scalar = string | number | boolean;

/** An option wins over its `OTEL_*` variable. */
export interface OtlpOptions extends EndpointOptions {
  /** The whole URL, with its path. Default: from the environment, or `http://localhost:4318/v1/logs`. */
  url?: string | URL;
  /** Attributes of the sender, such as `service.name`, merged by name with `OTEL_RESOURCE_ATTRIBUTES`. Default: `service.name`, `host.name` and `telemetry.sdk.*`. */
  resource?: Record<string, Scalar | Scalar[] | undefined>;
}

/** OTLP forbids retrying any other status. */
const RETRIED = [429, 502, 503, 504];

const NOT_HTTP =
  'the answer is not HTTP/1.1. If this is the port for gRPC, give the one for OTLP/HTTP, usually 4318';

const isScalar = (value: unknown) => isString(value) || typeof value === 'boolean' || Number.isFinite(value);
const isResource = (value: unknown) =>
  isPlain(value) && Object.values(value).every((item) => item === undefined || [item].flat().every(isScalar));

interface Reply {
  partialSuccess?: { rejectedLogRecords?: unknown; errorMessage?: unknown };
}

function partialRefusal(answer: Answer, endpoint: Endpoint): Refusal | undefined {
  const { partialSuccess } = (jsonOf(answer) ?? {}) as Reply;
  // A 64-bit count comes as a string or as a number.
  const count = partialSuccess?.rejectedLogRecords;
  const rejected =
    (isString(count) || typeof count === 'number') && /^\d+$/.test(`${count}`) ? Number(count) : 0;
  const words = endpoint.quote(partialSuccess?.errorMessage);
  if (rejected > 0) return { rejected, reason: `rejected by the collector${words}` };
  return words ? { rejected, reason: `the collector warns${words}` } : undefined;
}

/** Speaks OTLP/HTTP in JSON. The delivery's options come back too, since the environment has a say in them. */
export function otlpTransport(platform: Platform, options: OtlpOptions): [Transport, DeliveryOptions] {
  checkLoggerOptions('OtlpLogger', options, {
    url: HTTP_URL,
    resource: { test: isResource, accepts: 'an object of strings, numbers, booleans and arrays of them' },
    ...ENDPOINT,
  });
  if (!options.url) checkProtocol();
  const url = toHttpUrl(options.url) ?? urlFromEnvironment();
  const tls = options.tls ?? (url.protocol === 'https:' ? tlsFromEnvironment(platform) : undefined);
  const endpoint = new Endpoint(
    platform,
    url,
    { ...options, tls, gzip: options.gzip ?? gzipFromEnvironment() },
    { ...headersFromEnvironment(), 'content-type': 'application/json' },
  );
  const envelope = otlpEnvelope({
    ...platform.resource(),
    'telemetry.sdk.name': 'cologne',
    'telemetry.sdk.version': PACKAGE_VERSION,
    ...resourceFromEnvironment(),
    ...Object.fromEntries(Object.entries(options.resource ?? {}).filter(([, value]) => value !== undefined)),
  });

  const judge = (answer: Answer, entries: readonly Entry[]) =>
    isSuccess(answer)
      ? partialRefusal(answer, endpoint)
      : endpoint.judge(answer, entries.length, RETRIED, 'drop');

  const transport: Transport = {
    label: `OTLP to ${endpoint.origin}`,
    disabled: isDisabled(),
    encode: toOtlp,
    async send(entries, signal) {
      const answer = await endpoint.post(envelope(entries), signal).catch((error) => {
        throw /^Parse Error/.test(error?.message) ? new Error(NOT_HTTP) : error;
      });
      return judge(answer, entries);
    },
    pack: (entries) => endpoint.pack(envelope(entries), (answer) => judge(answer, entries)),
    close: () => endpoint.close(),
  };
  return [transport, { ...options, timeout: options.timeout ?? timeoutFromEnvironment() }];
}
