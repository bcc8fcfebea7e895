import { Formatters } from 'cologne';
import { GelfLogger, HttpLogger, OtlpLogger, SyslogLogger } from 'cologne/network';
import { expect, test } from 'vitest';
import { blocksOf } from '../../support/docs.js';
import { runScript } from '../../support/index.js';
import {
  httpCollector,
  nullFrames,
  numbers,
  octetFrames,
  otlpRecords,
  tcpCollector,
  through,
} from './collectors.js';

/** The name under which Loki keeps an attribute. It refuses a batch over one that is left with underscores alone. */
const lokiLabel = ({ key }) => key.replace(/[^a-z\d]+/gi, '_');

test('no name of an attribute makes Loki refuse a batch, or mix two up', async () => {
  const { url, requests } = await httpCollector();
  const { log, logger } = through(new OtlpLogger({ url, resource: { 地域: 'a' }, batchBytes: 2_000_000 }));
  log('names', { 名前: 1, 住所: 2, '': 3, $: 4, u24_$: 5, größe: 6, inner: { 名前: 7 } });
  log('lazy', () => JSON.parse('{'));
  log('wide', Object.fromEntries(numbers(10_001).map((n) => [`k${n}`, n])));
  await logger.flush();

  const { body } = requests[0];
  const records = otlpRecords(body);
  const all = [JSON.parse(body).resourceLogs[0].resource, ...records].flatMap(({ attributes }) => attributes);
  expect(records).toHaveLength(3);
  expect(all.map(lokiLabel).filter((label) => /^_*$/.test(label))).toEqual([]);
  const { attributes } = records[0];
  expect(attributes.map(({ key }) => key)).toEqual([
    ...['u540d_524d_名前', 'u4f4f_6240_住所', 'u_', 'u24_$_', 'u24_$'],
    ...['größe', 'inner'],
  ]);
  expect(attributes.at(-1).value.kvlistValue.values[0].key).toBe('名前');
});

test("the manual's limit keeps a line below the 256 KiB of VictoriaLogs", async () => {
  const { url, requests } = await httpCollector();
  const formatter = new Formatters.Json({ dialect: 'ecs' });
  const { log, logger } = through(new HttpLogger({ url, formatter }), { limits: { size: 40_000 } });
  const widest = '\0'.repeat(100_000);
  log(widest, { a: widest, b: widest }, new Error(widest));
  log('many', { list: numbers(10_000).map(() => [-1.234567890123456e-200, '\0']) });
  await logger.flush();
  const sizes = requests
    .flatMap(({ body }) => body.trim().split('\n'))
    .map((line) => Buffer.byteLength(line));
  expect(sizes).toHaveLength(2);
  expect(Math.max(...sizes)).toBeLessThan(256 * 1024);
});

const stackless = Object.assign(new TypeError('no'), { message: 404, code: 'E' });
delete stackless.stack;

/** Logs an Error with no stack and a number for a message, as `error` and as `err`. */
async function failTwice(given) {
  const { log, logger } = through(given);
  log.error('failed', stackless);
  log.error({ err: stackless }, 'failed');
  await logger.close();
}

test('OTLP knows an Error whatever it lacks, also as `err`', async () => {
  const { url, requests } = await httpCollector();
  await failTwice(new OtlpLogger({ url }));
  const exception = [
    { key: 'exception.type', value: { stringValue: 'TypeError' } },
    { key: 'exception.message', value: { stringValue: '404' } },
  ];
  const value = { kvlistValue: { values: [{ key: 'code', value: { stringValue: 'E' } }] } };
  expect(requests.flatMap(({ body }) => otlpRecords(body)).map(({ attributes }) => attributes)).toEqual([
    [{ key: 'error', value }, ...exception],
    [{ key: 'err', value }, ...exception],
  ]);
});

test('GELF knows an Error whatever it lacks, also as `err`', async () => {
  const { url, bytes } = await tcpCollector();
  await failTwice(new GelfLogger({ url }));
  const expected = { full_message: 'failed\nTypeError: 404', '_error.message': '404', '_error.code': 'E' };
  expect(nullFrames(bytes())).toMatchObject([expected, expected]);
});

test('syslog knows an Error whatever it lacks, also as `err`', async () => {
  const { url, bytes } = await tcpCollector();
  await failTwice(new SyslogLogger({ url }));
  const expected = expect.stringMatching(
    /" error.name="TypeError" error.message="404" error.code="E"] failed$/,
  );
  expect(octetFrames(bytes())).toEqual([expected, expected]);
});

test("the manual's recipe for Splunk wraps each record", async () => {
  const { url, requests } = await httpCollector();
  const { code } = blocksOf('docs/services.md').find(({ note }) => note === 'file=splunk.cjs');
  await runScript(`{ ${code} }; cologne('shop')('one');`, { env: { LOG_URL: url, LOG_TOKEN: 'token' } });
  expect(requests[0].headers.authorization).toBe('Splunk token');
  expect(JSON.parse(requests[0].body)).toMatchObject({ time: expect.any(Number), event: { message: 'one' } });
});
