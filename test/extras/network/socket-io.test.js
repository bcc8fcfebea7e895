import { Cologne } from 'cologne';
import { receiveRecords, SocketIoLogger } from 'cologne/network';
import fc from 'fast-check';
import { io } from 'socket.io-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fieldsOf, matchesSchema, setup } from '../../support/index.js';
import { droppedIn, numbers, socketIoServer, through, until } from './collectors.js';

const VALID = {
  _timestamp: '1453355436505120001',
  _cologneLog: '2.0.0',
  _from: 'page',
  _level: 0,
  _levelString: 'emerg',
  message: 'from afar',
};

function connect(url, options) {
  const socket = io(url, { forceNew: true, reconnectionDelay: 10, reconnectionDelayMax: 50, ...options });
  onTestFinished(() => socket.close());
  return socket;
}

/** A server that hands what it receives to a provider, and a client of it. */
async function receiver(options, provided) {
  const target = setup(provided);
  const onError = (error) => target.errors.push(error);
  const server = await socketIoServer((socket) =>
    receiveRecords(socket, target.provider, { onError, ...options }),
  );
  return { ...target, server, socket: connect(server.url) };
}

test('a plain listener gets arrays of records in their JSON form', async () => {
  const events = [];
  const { url } = await socketIoServer((socket) => socket.on('log', (...args) => events.push(args)));
  const { log, logger, errors } = through(new SocketIoLogger({ socket: connect(url), deadline: 100_000 }));
  log('one');
  log('two');
  await logger.flush();
  await until(() => events.length > 0);
  expect(events).toMatchObject([[[{ message: 'one' }, { message: 'two' }]]]);
  expect(events[0][0].every((record) => matchesSchema(record))).toBe(true);
  expect([logger.counters.sent, errors]).toEqual([2, []]);
});

test('records arrive in a multiplexer as they were made', async () => {
  const { socket, records } = await receiver();
  const sender = setup({ caller: true });
  sender.provider.addLogger(new SocketIoLogger({ socket, ack: true, deadline: 100_000 }));
  sender.log.emerg('100% %s', { user: { id: 1 }, error: new Error('boom') });
  for (const n of numbers(2500)) sender.provider('page:cart').debug('line', { n });
  await sender.provider.close();
  expect(records).toEqual(sender.records);
  expect(socket.connected).toBe(true);
});

test("records wait in the logger's bounded queue, not in the socket, until it connects", async () => {
  const { server, records } = await receiver();
  const socket = connect(server.url, { autoConnect: false });
  const { log, logger } = through(new SocketIoLogger({ socket, maxBuffer: 1000, deadline: 100_000 }));
  for (const n of numbers(100)) log('line', { n });
  await logger.flush({ deadline: 20 });
  const { sent, queued, dropped } = logger.counters;
  expect([sent, queued + dropped, socket.sendBuffer]).toEqual([0, 100, []]);
  socket.connect();
  await until(() => records.length === queued);
});

test('with ack, a batch that was cut off is sent again', async () => {
  const { provider, records } = setup();
  let connections = 0;
  const { url } = await socketIoServer((socket) =>
    connections++ === 0 ? socket.on('log', () => socket.conn.close()) : receiveRecords(socket, provider),
  );
  const { log, logger } = through(new SocketIoLogger({ socket: connect(url), ack: true, deadline: 100_000 }));
  log('one');
  await logger.flush();
  expect([connections, records.length, logger.counters.sent]).toEqual([2, 1, 1]);
});

test('with ack, what the receiver rejects is counted on both sides', async () => {
  const remote = await receiver({ maxRecords: 2 });
  const { log, logger, errors } = through(
    new SocketIoLogger({ socket: remote.socket, ack: true, deadline: 100_000 }),
  );
  for (const n of numbers(5)) log('line', { n });
  await logger.flush();
  expect(logger.counters).toEqual({ sent: 2, queued: 0, dropped: 3 });
  expect([remote.records.length, droppedIn(remote.errors), droppedIn(errors)]).toEqual([2, 3, 3]);
});

test("a record past a server's packet limit is cut, and does not cost the connection", async () => {
  const { socket, records } = await receiver();
  const { log, logger, errors } = through(new SocketIoLogger({ socket, ack: true, deadline: 100_000 }));
  log('huge', { texts: Array(5).fill('€'.repeat(90_000)) });
  await logger.flush();
  expect(JSON.stringify(records[0].texts)).toContain('[cut ');
  expect(errors).toEqual([]);
});

test('the receiver takes a single record, and a Cologne as its target', async () => {
  const records = [];
  const target = new Cologne({ loggers: [{ log: (record) => void records.push(record) }] });
  let stop;
  const { url } = await socketIoServer((socket) => {
    stop = receiveRecords(socket, target);
    socket.on('ping', (answer) => answer());
  });
  const socket = connect(url);
  await socket.emit('log', VALID).emitWithAck('ping');
  stop();
  await socket.emit('log', VALID).emitWithAck('ping');
  expect(records).toEqual([{ ...VALID, _timestamp: 1453355436505120001n }]);
});

test('the receiver rejects what is not a record, and keeps the rest of the event', async () => {
  const { socket, records, errors } = await receiver();
  const wrong = [
    ...[null, 'text', 7, [], {}],
    { ...VALID, _level: 3 },
    { ...VALID, _level: { toString: 1 } },
    { ...VALID, _timestamp: 1453355436505 },
    { ...VALID, _cologneLog: '1.0.0' },
    { ...VALID, _indentLevel: -1 },
    { ...VALID, message: {} },
  ];
  expect(await socket.emitWithAck('log', [...wrong, VALID])).toEqual({ accepted: 1, rejected: wrong.length });
  expect(await socket.emitWithAck('log')).toEqual({ accepted: 0, rejected: 1 });
  expect(records.length).toBe(1);
  expect(errors.map(({ dropped }) => dropped)).toEqual([wrong.length, 1]);
});

test("the receiver bounds a record, adds the server's fields, and leaves redaction to the target", async () => {
  const { socket, records } = await receiver(
    { limits: { string: 10, depth: 2 }, fields: { user: 'ann' } },
    { redact: ['pin'] },
  );
  const fields = JSON.parse('{"user":"root","pin":1,"a":{"b":{"c":{}}},"__proto__":{"x":1}}');
  await socket.emitWithAck('log', [{ ...VALID, _from: 'n'.repeat(300), message: 'm'.repeat(50), ...fields }]);
  expect(records[0]).toMatchObject({
    _timestamp: 1453355436505120001n,
    _from: `${'n'.repeat(250)}…[cut 50 characters]`,
    _level: 0,
    message: `${'m'.repeat(10)}…[cut 40 characters]`,
    user: 'ann',
    a: { b: { c: expect.stringContaining('[cut') } },
  });
  expect(records[0].pin).toMatch(/redacted/i);
  expect([records[0].x, Object.keys(fieldsOf(records[0]))]).toEqual([
    undefined,
    ['user', 'pin', 'a', '__proto__'],
  ]);
});

test('whatever is changed in a record, the receiver agrees with the schema', async () => {
  const { socket, records } = await receiver();
  const key = fc.constantFrom(
    ...Object.keys(VALID),
    '_caller',
    '_sequence',
    '_color',
    '_indentLevel',
    'field',
  );
  const changes = fc.sample(fc.tuple(key, fc.jsonValue()), { seed: 6, numRuns: 500 });
  const items = JSON.parse(JSON.stringify(changes.map(([key, value]) => ({ ...VALID, [key]: value }))));
  await socket.emitWithAck('log', items);
  const valid = items.filter((item) => matchesSchema(item));
  expect(valid.length).toBeGreaterThan(30);
  expect(records.map((record) => ({ ...record, _timestamp: `${record._timestamp}` }))).toEqual(valid);
});

test('a target or an onError that fails does not reach Socket.IO', async () => {
  const stderr = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => stderr.mockRestore());
  const errors = [];
  const failures = [() => JSON.parse('{'), () => Promise.reject(new Error('later')), () => {}];
  const target = { log: () => failures.shift()() };
  const onError = (error) => {
    if (errors.push(error) === 1) throw error;
  };
  const { url } = await socketIoServer((socket) => receiveRecords(socket, target, { onError }));
  expect(await connect(url).emitWithAck('log', [VALID, VALID, VALID])).toEqual({ accepted: 2, rejected: 1 });
  expect(errors.map(({ name }) => name)).toEqual(['SyntaxError', 'Error']);
  expect(stderr.mock.calls).toEqual([[expect.stringContaining('a Socket.IO receiver failed')]]);
});

test('the receiver refuses a whole server, which never gets the event', async () => {
  const server = await socketIoServer(() => {});
  expect(() => receiveRecords(server.io, new Cologne())).toThrow('must be one Socket.IO socket');
});
