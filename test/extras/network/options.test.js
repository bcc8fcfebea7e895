import * as network from 'cologne/network';
import { expect, test } from 'vitest';
import { bundleForBrowser } from '../../support/browser.js';

// Nothing is logged here, so nothing is sent.
const url = 'http://127.0.0.1:1';
const https = 'https://127.0.0.1:1';
const udp = 'udp://127.0.0.1:1';
const tcp = 'tcp://127.0.0.1:1';

test.for([
  ['HttpLogger', undefined, 'the options of HttpLogger must be an object'],
  ['HttpLogger', 'https://me:SECRET@host', 'the options of HttpLogger must be an object'],
  ['HttpLogger', {}, '"url" of HttpLogger must be an http: or https: URL'],
  ['HttpLogger', { url: 'me:SECRET@host/logs' }, '"url" of HttpLogger must be an http: or https: URL'],
  ['HttpLogger', { url, format: 'xml' }, '"lines" or "array"; got "xml"'],
  ['HttpLogger', { url, batch: 5 }, 'must be one of url, format'],
  ['HttpLogger', { url, maxBuffer: '1mb' }, '"maxBuffer" of HttpLogger must be a whole number'],
  ['HttpLogger', { url, deadline: Infinity }, '"deadline" of HttpLogger must be a whole number'],
  ['HttpLogger', { url, headers: 'key: SECRET' }, '"headers" of HttpLogger must be an object'],
  ['HttpLogger', { url, headers: { key: 'SECRET\r\nx: y' } }, 'one-line'],
  ['HttpLogger', { url, headers: { key: undefined } }, '"headers" of HttpLogger'],
  ['HttpLogger', { url, auth: 'me:SECRET' }, '{ token } or { username, password }'],
  ['HttpLogger', { url, auth: { token: undefined } }, '{ token } or { username, password }'],
  ['HttpLogger', { url, tls: {} }, 'unless the URL starts with https: or tls:'],
  ['HttpLogger', { url: https, tls: { ca: '/etc/ca.pem' } }, 'the contents of a PEM file'],
  ['HttpLogger', { url: https, tls: { key: 'SECRET' } }, '"tls" must be usable by tls.connect()'],
  ['OtlpLogger', { url, resource: { a: {} } }, '"resource" of OtlpLogger'],
  ['SocketIoLogger', { socket: 'https://me:SECRET@host' }, 'must be a Socket.IO socket'],
  ['SocketIoLogger', { socket: { emit() {} }, ack: true }, 'Socket.IO 4.4 or later'],
  ['GelfLogger', { url: 'graylog:12201' }, 'udp://host:port, tcp://host:port or tls://host:port'],
  ['GelfLogger', { url: 'tcp://me:SECRET@host:1' }, 'udp://host:port'],
  ['GelfLogger', { url: tcp, gzip: true }, 'false unless the URL starts with udp:'],
  ['GelfLogger', { url: tcp, tls: {} }, 'unless the URL starts with https: or tls:'],
  ['GelfLogger', { url: udp, hostname: ' ' }, 'not blank'],
  ['GelfLogger', { url: udp, chunkSize: 70_000 }, 'from 100 to 65507'],
  ['SyslogLogger', { url: udp, facility: 24 }, 'local7 or 0 to 23'],
  ['SyslogLogger', { url: udp, facility: 'local8' }, 'local7 or 0 to 23'],
  ['SyslogLogger', { url: udp, sdId: 'fields' }, 'an enterprise number'],
  ['SyslogLogger', { url: udp, maxSize: 70_000 }, 'from 480 to 65507'],
])('%s refuses %j', ([name, options, words]) => {
  const { [name]: Logger } = network;
  expect(() => new Logger(options)).toThrow(words);
  expect(() => new Logger(options)).not.toThrow('SECRET');
});

test('flush and close refuse a wrong deadline', async () => {
  const logger = new network.HttpLogger({ url });
  await expect(logger.flush(100)).rejects.toThrow('the options of flush must be an object');
  await expect(logger.close({ deadline: -1 })).rejects.toThrow('"deadline" of close');
});

test('the browser build has the same exports, and bundles without Node', async () => {
  const bundle = await bundleForBrowser(`export * from 'cologne/network';`);
  const browser = await import(new URL('../../../dist/network.browser.js', import.meta.url).href);
  expect(bundle).toContain('keepalive');
  expect(Object.keys(browser)).toEqual(Object.keys(network));
  expect(() => new browser.SyslogLogger({ url: udp })).toThrow('SyslogLogger needs Node');
});
