import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/index.js';
import { cli } from '../tools/cli/support.js';

// Users' programs rely on each of these names. One may be added, and none taken away.
const SURFACE = {
  '.': 'Cologne Formatters Loggers addLogger close configure create default flush log removeLogger setLevel spec stderr stdout withContext withLevel withoutContext',
  './register': '',
  './facade': 'getLogger',
  './types': '',
  './secrets': 'onlyIn secrets',
  './process': 'flushOnSignals logUncaught processFields',
  './validate': 'InvalidRecordError assertValid isValid validate validating',
  './testing': 'assertLogged assertValidLog capture matchers',
  './conformance': 'conform formatReport',
  './routing': 'filter holdUntilError sequencer throttle toLogger transform withLevels',
  './http': 'expressErrorLog expressRequestLog fastifyRequestLog requestIds withRequestLog',
  './bridges':
    'asNest asPino captureConsole captureDebug captureProcLog captureTraces captureWarnings pinoDestination toPino toWinston',
  './network': 'GelfLogger HttpLogger OtlpLogger SocketIoLogger SyslogLogger receiveRecords',
  './cobalt': 'Cobalt',
};

test('the entries export what they promise, and nothing else', async () => {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const found = {};
  for (const entry of Object.keys(exports).filter((name) => !name.endsWith('.json'))) {
    found[entry] = Object.keys(await import(`cologne${entry.slice(1)}`))
      .sort()
      .join(' ');
  }
  expect(found).toEqual(SURFACE);
});

test("the manual's index has every entry with its exports", () => {
  const rows = readFileSync(join(root, 'docs/api.md'), 'utf8').split('\n');
  for (const [entry, names] of Object.entries(SURFACE)) {
    const listed = rows.filter((row) => row.startsWith(`| \`cologne${entry.slice(1)}\``)).join();
    const wanted = [
      `cologne${entry.slice(1)}`,
      ...names.split(' ').filter((name) => name && name !== 'default'),
    ];
    expect(wanted.filter((name) => !listed.includes(`\`${name}\``))).toEqual([]);
  }
});

test('a log of format 2.0.0 is read whole', async () => {
  const file = join(root, 'test/fixtures/format-2.0.0.jsonl');
  expect(await cli(['validate', file])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('4 records'),
  });
  expect((await cli(['convert', file])).stdout).toBe(readFileSync(file, 'utf8'));
});
