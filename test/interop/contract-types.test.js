import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root, run, scratch } from '../support/index.js';
import { cli, line } from '../tools/cli/support.js';

const LOG = [
  { orderId: 7, at: '2016', total: '9.5', user: { id: 1, name: 'ann' }, items: [{ sku: 'a' }], tags: ['a'] },
  {
    error: { name: 'Error', message: 'no', stack: '' },
    code: 404,
    password: '[redacted]',
    note: null,
    none: [],
  },
  { req: { method: 'GET', url: '/', headers: { host: 'a' } }, stock: { 'sku-1': 1, total: 'a' }, either: 1 },
  { either: { a: true }, name: 5, length: 'long', 'http.status': 200 },
  { _from: 'shop:db', ms: 1 },
  { _from: 'job:41', attempt: 1 },
  { _from: 'job:main', attempt: 'first' },
  { _from: 'mail:smtp', port: 25 },
];

async function typesOf(contract) {
  const { code, stdout, stderr } = await cli(['types', 'c.json'], { files: { 'c.json': contract } });
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}
const inferred = async () => (await cli(['infer'], { input: LOG.map(line).join('') })).stdout;

const COMPILES = `
log('placed', { orderId: 7, user: { id: 1 }, items: [{ sku: 'a' }], either: { a: false } });
log('new fields', { coupon: 'x', user: { email: 'a' }, items: [{ count: 1 }] });
log('missing', { orderId: undefined });
log('anything', { password: 5, note: 'a', none: [1], error: 'text', stock: { 'sku-2': 2 } });
log.error(new TypeError('no'), { orderId: 7 });
log.error('failed', Object.assign(new Error('no'), { code: 'E_NO' }));
try {} catch (error) { log.error(error); log.error('failed', error, { orderId: 7 }); log.error('failed', { error }); }
log.debug('lazy', () => ({ orderId: 7 }));
log.debug('lazy', () => new RangeError('no').message);
declare const maybe: Error | undefined;
log.warn('failed', maybe);
log.debug('lazy', () => (Math.random() > 0.5 ? { orderId: 7 } : undefined));
log('%s took %dms: %o', 'a', 12, [1], null);
log('got %o and %j.', { orderId: '7' }, { user: 5 }, { orderId: 7 });
log({ orderId: 7 }, 'as in pino');
log(42);
log('logged forms', { at: new Date(), total: 10n, tags: new Set(['a']), user: new Map([['id', 1]]) });
log('logged forms', { at: new URL('http://a'), total: Buffer.from('a'), tags: ['a'] as const });
class User { id = 1; name = 'ann'; greet() {} }
class Id { orderId = 'hidden'; toJSON() { return 7; } }
class Order { orderId = 'hidden'; toJSON() { return { orderId: 7 }; } }
log('instances', { user: new User(), orderId: new Id() }, new Order(), new Date(), new Map());
declare const request: import('node:http').IncomingMessage;
log('request', { req: request }, { req: { headers: request.headers } });
declare const loose: { a: object; b: Record<string, unknown>; c: any; d: unknown[]; e: string };
log(loose.e, loose.a, loose.b, loose.c);
log('spread', ...loose.d);
function generic<N extends number, T, O extends object>(orderId: N, value: T, fields: O) { log('a', { orderId, value }, fields); }
log.child({ orderId: 7, other: 1 }).child('db', { ms: 1 }).warn('slow', { orderId: '7' });
log.child('unlisted')('a', { orderId: '7' });
log.child(loose.e, { orderId: '7' })('a', { orderId: '7' });
if (log.enabled('debug')) log.debug('a');
open('other')('a', { orderId: '7' });
open(loose.e)('a', { orderId: '7' });
open('job:main')('a', { attempt: 'second' });
open('job:7:step')('a', { attempt: 'second' });
const plain: Log = log;
const method: LogMethod = log.warn;
let either = open('shop');
either = open('shop:db');
either = plain as ReturnType<typeof open>;
const all: Log[] = [log, log.child('db'), open('other')];
class Service { log = open('shop'); constructor(other: Log = open('shop')) {} }
['a'].forEach(log.info);
Promise.resolve().catch(log.error);
`;

const FAILS = `
log('placed', { orderId: '7' });
log.warn('placed', { orderId: null });
log('placed', { user: 'ann' });
log('placed', { user: { id: '1' } });
log('placed', { items: [{ sku: 1 }] });
log('placed', { tags: 'a' });
log('placed', { either: 'a' });
log('placed', { 'http.status': '200' });
log('placed', { orderId: new Date() });
log('placed', { orderId: 7n });
log('placed %orderId', { orderId: '7', coupon: 1 });
log('%d%%s of %s', 5, 'a', { orderId: '7' });
log.error('failed', new Error('no'), { orderId: '7' });
try {} catch (error) { log.error('failed', error, { orderId: '7' }); }
log.debug('lazy', () => ({ orderId: '7' }));
log({ orderId: '7' }, 'as in pino');
{ const fields = { orderId: '7' }; log('placed', fields); }
log('placed', { user: new (class { id = '1' })() });
log.child({ orderId: '7' });
log.child({ other: 1 }).child({}).info('placed', { orderId: '7' });
log.child('db', { ms: '1' });
log.child('db')('slow', { ms: '1' });
open('shop:db')('slow', { ms: '1' });
open('mail').child('smtp')('sent', { port: '25' });
open('job:7')('a', { attempt: 'second' });
open(\`job:\${Math.random()}\`)('a', { attempt: 'second' });
open('job').child('7')('a', { attempt: 'second' });
`;

const TYPES = "import type { Log, LogMethod, ProcessLogging } from 'cologne/types';";
const expectingErrors = (lines) => lines.replace(/^(?=.)/gm, '// @ts-expect-error\n');
const program = (head) =>
  `${TYPES}\n${head}\nconst log = open('shop');${COMPILES}${expectingErrors(FAILS)}export {};`;
const WITH_COLOGNE = `const open = cologne;
  process.logging = cologne;
  process.logging = cologne.create();
  process.logging = (name: string): Log => cologne(name);
  const own: import('cologne').CologneLog = cologne('shop');
  const logs = ['a', 'b'].map(cologne);
  cologne('shop').fatal('a', { orderId: 7 });
  // @ts-expect-error
  cologne.create()('shop').child({}).trace('a', { orderId: '7' });`;
const WITH_PROTOCOL = `const open = process.logging as ProcessLogging;
  process.logging?.('shop')('a', { orderId: 7 });
  // @ts-expect-error
  process.logging?.('shop')('a', { orderId: '7' });
  // @ts-expect-error
  process.logging?.('shop').fatal('a');`;

function copyPackage(to) {
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(to, name), { recursive: true });
}

const tsc = (cwd, flags) =>
  run(
    process.execPath,
    [
      join(root, 'node_modules/typescript/bin/tsc'),
      ...`--strict --noEmit --target es2022 --types node ${flags}`.split(' '),
    ],
    { cwd },
  );

test.for([
  ['commonjs', '--module nodenext'],
  ['module', '--module nodenext --exactOptionalPropertyTypes --skipLibCheck'],
  ['module', '--module preserve --skipLibCheck'],
  ['commonjs', '--module commonjs --esModuleInterop --skipLibCheck'],
])('in a project of type %s, tsc %s rejects a wrong type and nothing else', async ([type, flags]) => {
  const files = {
    'logs.d.ts': await typesOf(await inferred()),
    'import.mts': program(`import cologne from 'cologne';\n${WITH_COLOGNE}`),
    'require.cts': program(`import cologne = require('cologne');\n${WITH_COLOGNE}`),
    'library.ts': program(WITH_PROTOCOL),
  };
  const cwd = scratch({ 'package.json': JSON.stringify({ type }), ...files }, ['@types']);
  const { code, stdout } = await tsc(cwd, `${flags} ${Object.keys(files).join(' ')}`);
  expect([code, stdout], stdout).toEqual([0, '']);
});

test("a released contract and a person's edits give types too", async () => {
  const contract = JSON.parse(readFileSync(join(root, 'test/fixtures/contract-3.0.0.schema.txt'), 'utf8'));
  contract.$defs = {
    money: { type: 'object', properties: { cents: { type: 'integer' } }, required: ['cents'] },
  };
  Object.assign(contract.anyOf.find(({ title }) => title === 'shop').properties, {
    ssn: false,
    free: {},
    price: { $ref: '#/$defs/money' },
    state: { enum: ['new', 'paid'], description: 'ends */ a comment' },
    'a"b\n': { type: 'number' },
  });
  const source = `import cologne from 'cologne';
    const log = cologne('shop');
    log('a', { orderId: 7, stock: { 'sku-1': { left: 1 } }, note: {}, list: [1], meta: { a: 1 }, free: 1 });
    log('a', { price: { cents: 1 }, state: 'paid', card: { last_4: '1' } });
    ${expectingErrors(`log('a', { orderId: '7' });
      log('a', { ssn: '1' });
      log('a', { price: { cents: '1' } });
      log('a', { state: 'lost' });
      log('a', { 'a"b\\n': 'a' });
      cologne('job:7')('a', { ms: '1' });`)}`;
  const cwd = scratch({ 'logs.d.ts': await typesOf(JSON.stringify(contract)), 'a.mts': source }, ['@types']);
  const { code, stdout } = await tsc(cwd, '--module nodenext logs.d.ts a.mts');
  expect([code, stdout], stdout).toEqual([0, '']);
});

test('a project that emits declarations can export a typed log', async () => {
  const source = `import cologne from 'cologne';
    export const log = cologne('shop');
    export class Service { log = process.logging?.('shop').child('db'); }`;
  const cwd = scratch({ 'app/logs.d.ts': await typesOf(await inferred()), 'app/a.mts': source }, ['@types']);
  copyPackage(join(cwd, 'app/node_modules/cologne'));
  const { code, stdout } = await tsc(
    cwd,
    '--module nodenext --declaration --skipLibCheck app/logs.d.ts app/a.mts',
  );
  expect([code, stdout], stdout).toEqual([0, '']);
});

test('the editor completes the names of fields, and names the field that is wrong', async () => {
  const calls = {
    "cologne('shop')('a', { | })": 'orderId',
    "cologne('shop').warn('a %s', 'b', { orderId: 7, user: { | } })": 'id',
    "cologne('shop').debug('a', () => ({ | }))": 'orderId',
    "cologne('shop')({ | }, 'a')": 'orderId',
    "cologne('shop').child({ | })": 'orderId',
    "cologne('shop').child('db')('a', { | })": 'ms',
    "process.logging?.('shop')('a', { items: [{ | }] })": 'sku',
  };
  const source = `import cologne from 'cologne';\n${Object.keys(calls).join(';\n')};
    cologne('shop')('a', { orderId: '7' });`;
  const cwd = scratch(
    { 'logs.d.ts': await typesOf(await inferred()), 'a.mts': source.replaceAll('|', ' ') },
    ['@types'],
  );
  const file = join(cwd, 'a.mts');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => cwd,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file, join(cwd, 'logs.d.ts')],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
  });
  const offered = [...source.matchAll(/\|/g)].map(({ index }) =>
    service.getCompletionsAtPosition(file, index, {})?.entries.map(({ name }) => name),
  );
  expect(offered).toEqual(Object.values(calls).map((field) => expect.arrayContaining([field])));
  expect(offered[5].toSorted()).toEqual(['ms', 'toJSON']);
  const errors = service.getSemanticDiagnostics(file);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([
    expect.stringContaining("Types of property 'orderId' are incompatible"),
  ]);
});

test('without json-schema-to-typescript, the command says what to install', async () => {
  const cwd = scratch({ 'c.json': await inferred() }, ['ajv', 'ajv-formats']);
  // A copy cannot see this repository's packages.
  copyPackage(join(cwd, 'copy'));
  expect(await run(process.execPath, ['copy/dist/cli.js', 'types', 'c.json'], { cwd })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('npm install --save-dev json-schema-to-typescript'),
  });
});
