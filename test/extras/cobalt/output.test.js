import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Cobalt } from 'cologne/cobalt';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test } from 'vitest';
import { matchesSchema, parseLines, runScript, scratch } from '../../support/index.js';

const { Simple, Token } = Cobalt.Formatter;
const recordOf = (fields) =>
  new Cobalt.Console().extendLog({ _timestamp: 1420819343102250, _level: 6, message: 'hi', ...fields });

test('Simple', () => {
  expect(Simple.format(recordOf())).toBe('[2015-01-09T16:02:23.102Z][INFO] Generic Cobalt Logger : hi');
  expect(Simple.format(recordOf({ _from: 'a\n', message: '\x1b', _indentLevel: 1 }))).toMatch(
    / a\\n : {3}\\u001b$/,
  );
});

test.for([
  [undefined, {}, 'hi'],
  [{}, { _indentLevel: 2, _color: 'red' }, '    hi'],
  [{ formatString: '[{{_timestamp}}] {{id}}' }, { id: 'a\nb' }, '[2015-01-09T16:02:23.102Z] a\\nb'],
  [{ formatString: '{{_timestamp}}', isoDate: false }, {}, '1420819343102.25'],
  [{ formatString: '<message> {{id}}', replaceRule: /<(.*?)>/g }, { id: 1 }, 'hi {{id}}'],
  [{ formatString: '{{_from}}' }, { _separator: true }, '='.repeat(60)],
  [{ separatorLength: 5, separatorType: '-🌊' }, { _separator: true, _indentLevel: 1 }, '  -🌊-🌊-'],
  [{ ansiColor: true }, { _level: 3 }, '\x1b[31mhi\x1b[0m'],
  [{ ansiColor: true }, { _color: 'cyan' }, '\x1b[36mhi\x1b[0m'],
  [{ ansiColor: true }, { _level: 4, _color: 'mauve' }, '\x1b[33mhi\x1b[0m'],
])('Token with %o and %o', ([options, fields, text]) => {
  expect(Token.format(recordOf(fields), options)).toBe(text);
});

test('JsConsole picks the method by level, and hands formatterOpts to a custom formatter', () => {
  const calls = [];
  const methods = ['error', 'warn', 'info', 'log'];
  const console = Object.fromEntries(methods.map((name) => [name, (text) => calls.push(`${name} ${text}`)]));
  const formatter = { format: (record, options) => `${options.mark ?? ''}${record.message}` };
  const marked = new Cobalt.Logger.JsConsole({ console, formatter, formatterOpts: { mark: '>' } });
  const cobalt = new Cobalt.Console({ loggers: [marked] });
  for (const name of methods) cobalt[name]('a');
  new Cobalt.Logger.JsConsole({ console, formatter }).log(recordOf());
  expect(calls).toEqual([...methods.map((name) => `${name} >a`), 'info hi']);
});

test('File writes to a path or to a stream', async () => {
  const file = join(scratch(), 'app.log');
  const stream = new PassThrough();
  const loggers = [
    new Cobalt.Logger.File({ file }),
    new Cobalt.Logger.File({ file: stream, formatter: Token }),
  ];
  const cobalt = new Cobalt.Console({ loggers });
  cobalt.log('a', 'b');
  await cobalt.flush();
  expect(parseLines(readFileSync(file, 'utf8')).map((record) => record.message)).toEqual(['a', 'b']);
  expect(await text(stream.end())).toBe('a\nb\n');
  await cobalt.close();
});

test('File without a file writes to stdout', async () => {
  const { stdout } = await runScript(`
    const { Cobalt } = require('cologne/cobalt');
    const formatterOpts = { formatString: '{{message}} (@{{_from}})' };
    const loggers = [new Cobalt.Logger.File({ formatter: Cobalt.Formatter.Token, formatterOpts })];
    new Cobalt.Console({ from: 'app', loggers }).log('a');`);
  expect(stdout).toBe('a (@app)\n');
});

test('a record crosses a real socket in its JSON form, and arrives as it was', async () => {
  const http = createServer().listen(0, '127.0.0.1');
  const server = new Server(http);
  await once(http, 'listening');
  const socket = io(`http://127.0.0.1:${http.address().port}`);
  onTestFinished(() => {
    socket.close();
    return server.close();
  });
  const arrival = new Promise((resolve) => server.on('connection', (client) => client.on('log', resolve)));
  const record = recordOf({ id: 1, _color: 'red' });
  new Cobalt.Console({ loggers: [new Cobalt.Logger.Socket({ socket })] }).log(record);

  const payload = await arrival;
  expect(matchesSchema(payload)).toBe(true);
  const received = [];
  new Cobalt.Console({ loggers: [{ log: (given) => received.push(given) }] }).log(payload);
  expect(received).toEqual([record]);
});

test('wrong options are refused when the logger is made', () => {
  const withToken = (formatterOpts) => () => new Cobalt.Logger.JsConsole({ formatter: Token, formatterOpts });
  expect(withToken({ separatorType: '' })).toThrow('"separatorType"');
  expect(withToken({ replaceRule: /x/ })).toThrow('"replaceRule"');
  expect(withToken({ ansi: true })).toThrow('"ansi"');
  expect(() => new Cobalt.Logger.File({ formatter: {} })).toThrow('"formatter" of Cobalt.Logger.File');
  expect(() => new Cobalt.Logger.File({ file: 1 })).toThrow('"file"');
  expect(() => new Cobalt.Logger.Socket()).toThrow('"socket"');
});
