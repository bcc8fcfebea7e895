import { Cologne, Formatters, Loggers } from 'cologne';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { parseLines, runScript, setup } from '../support/index.js';

const edge = await import(new URL('../../dist/index.edge.js', import.meta.url).href);
// No real host loads both builds. Here they share the class, and later test files share this worker.
Object.assign(Cologne, { Logger: Loggers, Formatter: Formatters });
const DIALECTS = ['gcp', 'aws', 'datadog', 'ecs'];
const [traceId, spanId] = ['ab'.repeat(16), '00000000000000ff'];
const error = Object.assign(new TypeError('no'), { stack: 'TypeError: no\n    at f', code: 'E' });
const build = (fields, level = 3) =>
  new Cologne({ from: 'shop' }).buildLog('failed', level, { _timestamp: 1453355436505120999n, ...fields });
const lineOf = (dialect, record, { Json } = Formatters) => JSON.parse(new Json({ dialect }).format(record));
const G = 'logging.googleapis.com/';

test.for(
  Object.entries({
    gcp: {
      time: '2016-01-21T05:50:36.505120Z',
      severity: 'ERROR',
      [`${G}labels`]: { logger: 'shop' },
      stack_trace: error.stack,
      error: { name: 'TypeError', message: 'no', code: 'E' },
      [`${G}trace`]: `projects/p/traces/${traceId}`,
      [`${G}spanId`]: spanId,
      [`${G}trace_sampled`]: true,
      [`${G}sourceLocation`]: { file: 'a.js', line: '3' },
    },
    aws: {
      timestamp: '2016-01-21T05:50:36.505Z',
      level: 'ERROR',
      logger: 'shop',
      errorType: 'TypeError',
      errorMessage: 'no',
      stackTrace: ['TypeError: no', '    at f'],
      error: { code: 'E' },
      trace_id: traceId,
      span_id: spanId,
      trace_flags: '01',
      _caller: { file: 'a.js', line: 3 },
    },
    datadog: {
      timestamp: '2016-01-21T05:50:36.505Z',
      status: 'error',
      logger: { name: 'shop' },
      error: { kind: 'TypeError', message: 'no', stack: error.stack, code: 'E' },
      dd: { trace_id: traceId, span_id: '255' },
      _caller: { file: 'a.js', line: 3 },
    },
    ecs: {
      '@timestamp': '2016-01-21T05:50:36.505Z',
      'log.level': 'error',
      'log.logger': 'shop',
      'ecs.version': '8.11.0',
      error: { type: 'TypeError', message: 'no', stack_trace: error.stack, code: 'E' },
      'trace.id': traceId,
      'span.id': spanId,
      'log.origin.file.name': 'a.js',
      'log.origin.file.line': 3,
    },
  }),
)('%s has the time, level, name, error and trace where the service looks', ([dialect, expected]) => {
  vi.stubEnv('GOOGLE_CLOUD_PROJECT', 'p');
  const record = build({
    error,
    traceId,
    spanId,
    traceFlags: '01',
    _caller: { file: 'a.js', line: 3 },
    id: 7,
  });
  expect(lineOf(dialect, record)).toEqual({ ...expected, message: 'failed', id: 7 });
});

test("a user's field never takes the place of one that the service reads", () => {
  expect(
    lineOf('datadog', build({ status: 200, status_: 1, level: 'a', date: 'b', traceId: 'not one' })),
  ).toMatchObject({
    status: 'error',
    status__: 200,
    status_: 1,
    level_: 'a',
    date_: 'b',
    traceId: 'not one',
  });
  expect(lineOf('gcp', build({ severity: 'low', timestamp: 1 }))).toMatchObject({
    severity: 'ERROR',
    severity_: 'low',
    timestamp_: 1,
  });
  expect(lineOf('aws', build({ level: 1, trace_id: 'own', traceId }))).toMatchObject({
    level: 'ERROR',
    level_: 1,
    trace_id: traceId,
    trace_id_: 'own',
  });
  expect(lineOf('ecs', build({ error: 'text', log: 'a', _id: 1 }))).toMatchObject({
    error_: 'text',
    log_: 'a',
    _id_: 1,
  });
});

test('a line made without a record, from a record, and on an edge runtime are the same, with no key twice', () => {
  const key = fc.constantFrom(
    'a',
    'status',
    'status_',
    'level',
    'time',
    'error',
    'traceId',
    'spanId',
    'dd',
    'trace.id',
    'message',
    '__proto__',
    ...['err', 'host', 'user', 'a.b', 'method', 'path', 'durationMs', 'httpRequest', `${G}labels`],
  );
  const value = fc.constantFrom(
    1,
    'é"',
    'x'.repeat(70_000),
    traceId,
    spanId,
    error,
    { b: [1], group: 'é', id: {} },
    {},
    null,
  );
  const fields = fc.array(fc.tuple(key, value)).map(Object.fromEntries);
  const property = fc.property(fc.constantFrom(...DIALECTS), fields, fields, (dialect, own, context) => {
    const lines = [];
    const logger = new Loggers.Stream({
      stream: { write: (line) => lines.push(line) },
      formatter: new Formatters.Json({ dialect }),
    });
    const { log, records } = setup();
    for (const each of [log, setup({ loggers: [logger] }).log]) each.child(own)('x', context);
    const [direct, expected] = [JSON.parse(lines[0]), lineOf(dialect, records[0], edge.Formatters)];
    expect(lineOf(dialect, records[0])).toEqual(expected);
    const [time] = Object.keys(direct);
    expect({ ...direct, [time]: expected[time] }).toEqual(expected);
    expect(lines[0]).toBe(`${JSON.stringify(direct)}\n`);
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
});

test('a wrong dialect is refused', () => {
  expect(() => new Formatters.Json({ dialect: 'azure' })).toThrow('must be gcp, aws, datadog or ecs');
});

test('COLOGNE_FORMAT alone chooses a dialect, for complaints too', async () => {
  const { stderr } = await runScript(`cologne('a').notice('x')`, {
    env: { COLOGNE_FORMAT: 'GCP', COLOGNE_LEVEL: 'loud' },
  });
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).severity),
  ).toEqual(['WARNING', 'NOTICE']);
});

test.for([
  ['the default logger', `cologne('a').child(new Map())('x')`],
  [
    'a Stream on stdout',
    `cologne.configure({ loggers: [new cologne.Loggers.Stream(), { log() { throw new Error('no'); } }] }); cologne('a')('x')`,
  ],
])('beside %s, a complaint is a record', async ([, source]) => {
  expect(parseLines((await runScript(source)).stderr)[0]).toMatchObject({
    _from: 'cologne',
    message: expect.stringContaining('failed'),
  });
});
