import pino from 'pino';
import { describe, expect, test } from 'vitest';
import { fieldsOf, parseLines } from '../../support/index.js';
import { cli, line, record } from './support.js';

/** The records for some lines. They must all convert, and pass `cologne validate`. */
async function converted(...lines) {
  const { code, stdout, stderr } = await cli(['convert'], { input: lines.join('\n') });
  expect([code, stderr]).toEqual([0, '']);
  expect((await cli(['validate'], { input: stdout })).code).toBe(0);
  return parseLines(stdout);
}

const withTimestamp = (token, changes) => line(changes).replace('"1453355436505120000"', token);
const timestamps = (records) => records.map((each) => each._timestamp);

test('a current record stays as it is', async () => {
  const input = line().replace('}', ',"id":12345678901234567891,"price":1.50}');
  expect((await cli(['convert'], { input })).stdout).toBe(input);
});

test('a bare or n-suffixed timestamp is kept digit for digit', async () => {
  const tokens = ['1453355436505123457', '1453355436505123457n', '"1453355436505123457n"'];
  const message = '"_timestamp":5n';
  const records = await converted(
    ...tokens.map((token) => withTimestamp(token, { message, inner: { _timestamp: 5 } })),
  );
  expect(records).toEqual(
    tokens.map(() => record({ _timestamp: '1453355436505123457', message, inner: { _timestamp: 5 } })),
  );
});

test("Cologne 1's milliseconds are scaled without rounding", async () => {
  const tokens = ['1453355436505.123', '1453355436505.1234567', '1453355436505', '1.453355436505e12'];
  const records = await converted(
    ...tokens.map((token) => withTimestamp(token, { _cologneLog: '1.0.0', _id: 4 })),
  );
  expect(timestamps(records)).toEqual([
    '1453355436505123000',
    '1453355436505123456',
    '1453355436505000000',
    '1453355436505000000',
  ]);
  expect(records[0]).toEqual(record({ _timestamp: '1453355436505123000', _id: 4 }));
});

test('Cobalt: either unit, upper-case levels, defaults, and any message', async () => {
  const cobalt = (fields) =>
    JSON.stringify({ _cobaltLog: true, _version: '0.1.0', _timestamp: 1420819343102, ...fields });
  const records = await converted(
    cobalt({ message: 42 }),
    cobalt({ _timestamp: 1420819343102345, _level: 0, _levelString: 'CRIT', message: { a: [1] }, _color: 5 }),
    cobalt({ _levelString: 'WARN', _from: 'client', _separator: true, _indentLevel: 2 }),
  );
  expect(records).toMatchObject([
    {
      _timestamp: '1420819343102000000',
      _from: 'Generic Cobalt Logger',
      _level: 7,
      message: '42',
      _version: '0.1.0',
    },
    {
      _timestamp: '1420819343102345000',
      _levelString: 'emerg',
      message: '{"a":[1]}',
      message_: { a: [1] },
      _color_: 5,
    },
    { _levelString: 'warning', _from: 'client', message: '', _separator: true, _indentLevel: 2 },
  ]);
});

describe('pino', () => {
  function pinoLines(options, use) {
    const lines = [];
    use(pino({ level: 'trace', ...options }, { write: (text) => lines.push(text) }));
    return lines;
  }

  test('levels, names, times and fields', async () => {
    const lines = pinoLines({ name: 'api', customLevels: { audit: 35 } }, (log) => {
      for (const level of ['fatal', 'error', 'warn', 'audit', 'info', 'debug', 'trace'])
        log[level]({ n: 1 }, level);
    });
    const records = await converted(...lines);
    expect(records.map(({ _level, message, level }) => [_level, message, level])).toEqual([
      [2, 'fatal', undefined],
      [3, 'error', undefined],
      [4, 'warn', undefined],
      [5, 'audit', 35],
      [6, 'info', undefined],
      [7, 'debug', undefined],
      [7, 'trace', 10],
    ]);
    const { time, pid, hostname } = JSON.parse(lines[0]);
    expect(records[0]).toMatchObject({ _from: 'api', _timestamp: `${time}000000` });
    expect(fieldsOf(records[0])).toEqual({ pid, hostname, n: 1 });
  });

  test('errors, bigints, repeated keys and keys of the header are all kept', async () => {
    const error = Object.assign(new TypeError('bad'), { code: 'E_BAD' });
    const records = await converted(
      ...pinoLines({ base: null }, (log) => {
        log.error(error);
        log
          .child({ id: 1 })
          .child({ id: 2 })
          .info({ id: 3, big: 2n ** 64n + 1n });
        log.info({ message: 'mine', _level: 'mine', _level_: 'too', ['__proto__']: { a: 1 } }, 'theirs');
        log.warn({ level: 'gold', time: 250 }, 'clash');
      }),
    );
    expect(records[0].error).toEqual({
      name: 'TypeError',
      message: 'bad',
      stack: error.stack,
      code: 'E_BAD',
    });
    expect(fieldsOf(records[1])).toEqual({ id: 3, id_: 1, id__: 2, big: '18446744073709551617' });
    expect(records[2]).toMatchObject({
      _from: 'pino',
      message: 'theirs',
      message_: 'mine',
      _level__: 'mine',
      _level_: 'too',
    });
    expect(records[3]).toMatchObject({ _level: 4, _timestamp: expect.stringMatching(/^\d{19}$/) });
    expect(fieldsOf(records[3])).toEqual({ level_: 'gold', time_: 250 });
  });

  test('its other time formats, level labels and the key "message"', async () => {
    const before = Date.now() - 1000;
    const records = await converted(
      ...['isoTime', 'isoTimeNano', 'unixTime'].flatMap((name) =>
        pinoLines(
          {
            timestamp: pino.stdTimeFunctions[name],
            messageKey: 'message',
            formatters: { level: (level) => ({ level }) },
          },
          (log) => log.warn('hi'),
        ),
      ),
    );
    expect(records).toMatchObject(Array(3).fill({ _level: 4, message: 'hi' }));
    for (const time of timestamps(records)) expect(Math.abs(time / 1e6 - before)).toBeLessThan(60_000);
  });
});

test('bunyan: its time, error and source', async () => {
  const err = { message: 'no', name: 'Error', stack: 'Error: no' };
  const src = { file: '/srv/a.js', line: 3 };
  const time = '2016-01-21T05:50:36.505Z';
  const [first] = await converted(
    JSON.stringify({ name: 'shop', pid: 9, level: 30, err, msg: 'hello', time, src, v: 0 }),
  );
  expect(first).toEqual(record({ _timestamp: '1453355436505000000', pid: 9, error: err, _caller: src }));
});

test('VER-1: what would take a guess is left out and named, and the rest is written', async () => {
  const input = [
    line({ _cologneLog: '3.0.0' }),
    withTimestamp('1453355436505.5'),
    withTimestamp('-1'),
    line({ _level: 9 }),
    '{"level":30,"msg":"no time"}\n',
    '{"level":30,"time":"2016-01-21 05:50:36"}\n',
    '{"level":3,"time":1453355436505}\n',
    '{"a":1}\n',
    'banner\n',
    line(),
  ].join('');
  const { code, stdout, stderr } = await cli(['convert'], { input });
  expect([code, stdout]).toEqual([1, line()]);
  expect(stderr.split('\n').map((text) => text.replace(/ ?found.*/, ''))).toEqual([
    '<stdin>:1: _cologneLog:',
    '<stdin>:2: _timestamp:',
    '<stdin>:3: _timestamp:',
    '<stdin>:4: _level:',
    '<stdin>:5: time:',
    '<stdin>:6: time:',
    '<stdin>:7: level:',
    '<stdin>:8:',
    '<stdin>:9:',
    '1 record written, 9 left out.',
    '',
  ]);
  expect(await cli(['convert', '--skip-non-json'], { input: `banner\n${line()}` })).toMatchObject({
    code: 0,
    stderr: '',
  });
});
