import { PassThrough, Writable } from 'node:stream';
import { Cologne, Formatters, Loggers } from 'cologne';
import { describe, expect, test, vi } from 'vitest';
import { parseLines, setup } from '../support/index.js';

const build = (...args) => new Cologne().buildLog(...args);
const messages = (records) => records.map((record) => record.message);

test('OUT-1: Console takes any number of records, each to the method of its level', () => {
  const calls = [];
  const target = Object.fromEntries(
    ['error', 'warn', 'info', 'log'].map((name) => [name, (arg) => calls.push([name, arg])]),
  );
  const records = [0, 3, 4, 5, 6, 7].map((level) => build(level, level));
  new Loggers.Console({ console: target, formatter: new Formatters.Token() }).log(...records);
  expect(calls.splice(0).join(' ')).toBe('error,0 error,3 warn,4 info,5 info,6 log,7');
  new Loggers.Console({ console: target }).log(records[0]);
  expect(calls).toEqual([['error', records[0]]]);
});

describe('Memory', () => {
  test('keeps the newest records, and counts the others', () => {
    const memory = new Loggers.Memory({ limit: 3 });
    memory.log(build(1), build(2));
    expect([messages(memory.records), memory.dropped]).toEqual([['1', '2'], 0]);
    memory.log(build(3), build(4), build(5));
    expect([messages(memory.records), memory.dropped]).toEqual([['3', '4', '5'], 2]);
    memory.clear();
    expect([memory.records, memory.dropped]).toEqual([[], 0]);
  });

  test.for([
    [{}, 'abc'],
    [{ level: 'warn' }, 'ac'],
    [{ name: 'db' }, 'ab'],
    [{ name: '*:pool', level: 0 }, ''],
    [{ since: new Date(2), until: new Date(2) }, 'b'],
    [{ where: (record) => record.message > 'a' }, 'bc'],
    [{ limit: 1, name: 'db' }, 'b'],
  ])('answers the query %j', ([query, found]) => {
    const memory = new Loggers.Memory();
    const at = (_from, ms) => ({ _from, _timestamp: ms * 1_000_000n });
    memory.log(build('a', 3, at('db', 1n)), build('b', 6, at('db:pool', 2n)), build('c', 4, at('dbx', 3n)));
    expect(messages(memory.query(query)).join('')).toBe(found);
  });
});

describe('Stream', () => {
  test('JSON-3: writes JSON lines, flushes only after the real write, and leaves the stream open', async () => {
    let text = '';
    const stream = new Writable({
      write: (chunk, _, done) =>
        setTimeout(() => {
          text += chunk;
          done();
        }, 5),
    });
    const { provider, log } = setup({ loggers: [new Loggers.Stream({ stream })] });
    log('ä');
    log('b');
    await provider.close();
    expect([messages(parseLines(text)), stream.writableEnded]).toEqual([['ä', 'b'], false]);
  });

  test('past maxBuffer it drops, reports once, and says how many in the stream', async () => {
    const stream = new PassThrough({ highWaterMark: 1, encoding: 'utf8' });
    const { provider, log, errors } = setup({ loggers: [new Loggers.Stream({ stream, maxBuffer: 1000 })] });
    for (let count = 0; count < 100; count++) log('x');
    expect(stream.writableLength).toBeLessThan(1200);
    let text = '';
    stream.on('data', (chunk) => {
      text += chunk;
    });
    await provider.flush();
    const records = parseLines(text);
    expect(records.pop().lost + records.length).toBe(100);
    expect(messages(errors)).toEqual([expect.stringContaining('maxBuffer')]);
  });

  test('a stream that fails is reported once, and neither crashes nor hangs', async () => {
    const stream = new Writable({ write: (_chunk, _, done) => done(new Error('gone')) });
    const { provider, log, errors } = setup({ loggers: [new Loggers.Stream({ stream })] });
    log('a');
    await vi.waitFor(() => expect(stream.destroyed).toBe(true));
    log('b');
    await provider.flush();
    expect(messages(errors)).toEqual(['gone']);
  });
});
