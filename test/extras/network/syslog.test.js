import { Cologne } from 'cologne';
import { SyslogLogger } from 'cologne/network';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbers, octetFrames, tcpCollector, through, udpCollector, until } from './collectors.js';

// The grammar of RFC 5424, without the control characters that it only advises against.
const NAME = /[!#-<>-\\^-~]{1,32}/.source;
const PARAMETER = ` (${NAME})="((?:[^"\\\\\\]\\0-\\x1f]|\\\\["\\\\\\]])*)"`;
const MESSAGE = new RegExp(
  `^<\\d{1,3}>1 \\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z [!-~]{1,255} [!-~]{1,48} [!-~]{1,128} [!-~]{1,32} ` +
    `\\[${NAME}(?:${PARAMETER})*\\](?: (?:[ -~]+|\\ufeff[^\\0-\\x1f]+))?$`,
);

async function receive(write, options, collect = tcpCollector) {
  const { url, bytes, datagrams } = await collect();
  const { log, provider, logger, errors } = through(new SyslogLogger({ url, deadline: 100_000, ...options }));
  write(log, provider);
  await logger.close();
  expect(errors).toEqual([]);
  const messages = () => datagrams?.map(String) ?? octetFrames(bytes());
  await until(() => messages().length === logger.counters.sent);
  for (const message of messages()) expect(message).toMatch(MESSAGE);
  return messages();
}

test.for([
  ['UDP', udpCollector],
  ['TCP', tcpCollector],
])('a record over %s', async ([, collect]) => {
  const meta = { _timestamp: 1453355436005120999n, user: { name: 'a"b\\c]d' }, ok: true, logger: 'mine' };
  const record = new Cologne({ from: 'shop db' }).buildLog('naïve\nline', 'warn', meta);
  const options = { facility: 'local3', hostname: 'web-1', appName: 'my shop', sdId: 'app@32473.1' };
  expect(await receive((_, provider) => provider.log(record), options, collect)).toEqual([
    `<156>1 2016-01-21T05:50:36.005120Z web-1 my_shop ${process.pid} shop_db ` +
      '[app@32473.1 logger="shop db" user.name="a\\"b\\\\c\\]d" ok="true" logger_="mine"] \ufeffnaïve\\nline',
  ]);
});

test('an empty name and message, and the lowest priority', async () => {
  const [message] = await receive((_, provider) => provider('').emerg(''), { facility: 0 });
  expect(message).toMatch(/^<0>1 .* - \[fields@32473 logger=""]$/);
});

test('names that are alike in their first 32 characters stay apart', async () => {
  const long = 'k'.repeat(32);
  const [message] = await receive((log) => log('long', { [long]: { a: 1, b: 2, c: 3 } }));
  expect(message).toContain(` ${long}="1" ${long.slice(1)}_="2" ${long.slice(2)}_2="3"]`);
});

test.for([
  ['UDP', udpCollector, 2048],
  ['TCP', tcpCollector, 8096],
])('over %s, a long record is cut inside its values', async ([, collect, max]) => {
  const write = (log) => {
    log('😀'.repeat(9000), { text: '"'.repeat(9000), n: 1 });
    log('wide', Object.fromEntries(numbers(5000).map((n) => [`k${n}`, n])));
  };
  const [long, wide] = await receive(write, {}, collect);
  for (const message of [long, wide]) {
    expect(Buffer.byteLength(message)).toBeLessThanOrEqual(max);
    expect(Buffer.byteLength(message)).toBeGreaterThan(max / 2);
  }
  expect(long).toMatch(/ n="1"] \ufeff(😀)+…\[cut \d+ characters]$/);
  expect(wide).toMatch(/ k0="0" .* \.\.\.="\[cut \d+ keys\\]"] wide$/);
});

test('any record makes one valid message of at most maxSize', async () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string());
  const calls = fc.sample(fc.tuple(text, text, fc.dictionary(text, fc.jsonValue())), {
    seed: 6,
    numRuns: 300,
  });
  const write = (_, provider) => {
    for (const [name, message, fields] of calls) provider(name)(message, fields);
  };
  const messages = await receive(write, { maxSize: 480, hostname: 'web-1' });
  expect(messages.length).toBe(300);
  expect(Math.max(...messages.map((message) => Buffer.byteLength(message)))).toBeLessThanOrEqual(480);
});
