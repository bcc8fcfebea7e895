import { fromEnvironment } from '../../../support/environment.js';
import { reasonOf } from '../../../support/kinds.js';
import { MAX_DELAY, refuse } from '../../../support/options.js';
import { refuseUnseen, type TlsOptions } from '../options.js';
import { type HeaderMap, HTTP_URL, isHeaderMap, toHttpUrl } from './endpoint.js';
import type { Platform } from './platform.js';

// OpenTelemetry's variables. A wrong one is told once and ignored, unless that would send records to another
// collector or under other certificates than were meant.

const GENERAL = 'OTEL_EXPORTER_OTLP_';
const FOR_LOGS = `${GENERAL}LOGS_`;

const read = (name: string) => globalThis.process?.env?.[name]?.trim() || undefined;

const setting = <T>(name: string, parse: (value: string, name: string) => T) =>
  fromEnvironment(FOR_LOGS + name, parse) ?? fromEnvironment(GENERAL + name, parse);

/** Reads `key=value,key=value`, both percent-encoded. */
function parsePairs(text: string, name: string): Record<string, string> {
  const parsePair = (pair: string) => {
    const equals = pair.indexOf('=');
    if (equals < 1) throw new SyntaxError();
    return [pair.slice(0, equals), pair.slice(equals + 1)].map((part) => decodeURIComponent(part.trim()));
  };
  try {
    const pairs = text.split(',').filter((pair) => pair.trim());
    return Object.fromEntries(pairs.map(parsePair));
  } catch {
    return refuseUnseen(name, 'percent-encoded key=value pairs, parted by commas');
  }
}

function parseHeaders(text: string, name: string): HeaderMap {
  const headers = parsePairs(text, name);
  return isHeaderMap(headers) ? headers : refuseUnseen(name, 'pairs of a header name and a one-line value');
}

export const isDisabled = (): boolean =>
  /^true$/i.test(read('OTEL_SDK_DISABLED') ?? '') || /^none$/i.test(read('OTEL_LOGS_EXPORTER') ?? '');

/** A collector takes JSON where it takes Protobuf over HTTP, but gRPC has a port of its own. */
export const checkProtocol = (): unknown =>
  isDisabled() ||
  setting(
    'PROTOCOL',
    (value, name) =>
      /^\s*http\/(json|protobuf)\s*$/i.test(value) ||
      refuse(name, 'http/json or http/protobuf, with an endpoint for OTLP/HTTP (usually port 4318)', value),
  );

export function urlFromEnvironment(): URL {
  const parse = (name: string) =>
    read(name) && (toHttpUrl(read(name)) ?? refuseUnseen(name, HTTP_URL.accepts));
  const exact = parse(`${FOR_LOGS}ENDPOINT`);
  if (exact) return exact;
  const base = parse(`${GENERAL}ENDPOINT`) || new URL('http://localhost:4318');
  base.pathname = `${base.pathname.replace(/\/$/, '')}/v1/logs`;
  return base;
}

export const headersFromEnvironment = (): HeaderMap => ({
  ...fromEnvironment(`${GENERAL}HEADERS`, parseHeaders),
  ...fromEnvironment(`${FOR_LOGS}HEADERS`, parseHeaders),
});

export const gzipFromEnvironment = (): boolean | undefined =>
  setting('COMPRESSION', (value, name) =>
    /^\s*(gzip|none)\s*$/i.test(value) ? /gzip/i.test(value) : refuse(name, 'gzip or none', value),
  );

/** 0 stands for no limit. */
export const timeoutFromEnvironment = (): number | undefined =>
  setting('TIMEOUT', (value, name) =>
    /^\s*\d+\s*$/.test(value)
      ? Math.min(Number(value) || Infinity, MAX_DELAY)
      : refuse(name, 'a whole number of milliseconds', value),
  );

export function tlsFromEnvironment({ readFile }: Platform): TlsOptions | undefined {
  let tls: TlsOptions | undefined;
  for (const [option, suffix] of Object.entries({
    ca: 'CERTIFICATE',
    cert: 'CLIENT_CERTIFICATE',
    key: 'CLIENT_KEY',
  })) {
    const name = [FOR_LOGS + suffix, GENERAL + suffix].find(read);
    if (!name || !readFile) continue;
    try {
      tls = { ...tls, [option]: readFile(read(name) as string) };
    } catch (error) {
      // The message would quote the value, and people do put the key itself there.
      refuseUnseen(name, `the path of a readable PEM file (${reasonOf(error).split(':')[0]})`);
    }
  }
  return tls;
}

export function resourceFromEnvironment(): Record<string, string> {
  const service = read('OTEL_SERVICE_NAME');
  return {
    ...fromEnvironment('OTEL_RESOURCE_ATTRIBUTES', parsePairs),
    ...(service && { 'service.name': service }),
  };
}
