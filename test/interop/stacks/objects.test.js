// The errors and values of real packages, logged with no configuration unless a test says so.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { request as octokit } from '@octokit/request';
import axios from 'axios';
import { Formatters } from 'cologne';
import { secrets } from 'cologne/secrets';
import Decimal from 'decimal.js';
import { sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { drizzle } from 'drizzle-orm/sqlite-proxy';
import { body, validationResult } from 'express-validator';
import got from 'got';
import { buildSchema, GraphQLError, graphql } from 'graphql';
import Redis from 'ioredis';
import Joi from 'joi';
import ky from 'ky';
import { MongoClient } from 'mongodb';
import mysql from 'mysql2/promise';
import nodeFetch from 'node-fetch';
import { ofetch } from 'ofetch';
import pg from 'pg';
import superagent from 'superagent';
import undici from 'undici';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import * as yup from 'yup';
import { z } from 'zod';
import { setup } from '../../support/index.js';

const SECRET = 'hunter2';
const portOf = async (server) =>
  (await once(server.listen(0, '127.0.0.1'), 'listening')) && server.address().port;
const forbidding = createServer((request, response) => {
  request.resume();
  response.writeHead(403, { 'set-cookie': `sid=${SECRET}` }).end('x'.repeat(300_000));
});
// It hangs up on every connection, whatever the protocol.
const hangingUp = createTcpServer((socket) => socket.destroy());
const [port, deadPort] = await Promise.all([forbidding, hangingUp].map(portOf));
afterAll(() => {
  for (const server of [forbidding, hangingUp]) server.close();
  forbidding.closeAllConnections();
});

async function failureOf(work, options) {
  const error = await (async () => work())().then(
    () => expect.unreachable(),
    (thrown) => thrown,
  );
  const { log, records } = setup(options);
  log.error(error);
  const [record] = records;
  const line = JSON.stringify(record);
  expect(line).not.toContain(SECRET);
  expect(line.length).toBeLessThan(8000);
  expect(record.error).toMatchObject({ name: expect.any(String), stack: expect.any(String) });
  return { ...record, line };
}

const headers = { authorization: `Bearer ${SECRET}`, cookie: `sid=${SECRET}` };
const json = { password: SECRET };
const withUser = (url) => url.replace('//', `//ann:${SECRET}@`);
const CLIENTS = {
  axios: (url) =>
    axios.post(withUser(url), json, { headers, proxy: false, httpsAgent: { options: { key: SECRET } } }),
  'axios with a base': (url) =>
    axios.create({ baseURL: new URL(url).origin, headers, proxy: false }).post('/login', json),
  got: (url) => got.post(withUser(url), { json, headers, https: { key: SECRET } }),
  superagent: (url) => superagent.post(withUser(url)).set(headers).key(SECRET).send(json),
  ky: (url) => ky.post(url, { json, headers }),
  ofetch: (url) => ofetch(url, { method: 'POST', body: json, headers }),
};
const urlAt = (at) => `http://127.0.0.1:${at}/login?api_key=${SECRET}`;

describe.for(Object.keys(CLIENTS))('%s', (name) => {
  test('after a 403 shows the method, the URL and the status', async () => {
    const { line } = await failureOf(() => CLIENTS[name](urlAt(port)));
    for (const fact of [/"method":"POST"|\[POST]/i, `127.0.0.1:${port}`, '/login', /"status(Code)?":403/])
      expect(line).toMatch(fact);
  });

  test('after a broken connection shows the code', async () => {
    expect((await failureOf(() => CLIENTS[name](urlAt(deadPort)))).line).toMatch(
      /"code":"(ECONNRESET|EPIPE|UND_ERR_SOCKET)"/,
    );
  });
});

test.for([
  ['fetch', () => fetch(urlAt(deadPort), { headers }), /"cause":.*"code":"(ECONNRESET|UND_ERR_SOCKET)"/],
  ['fetch, given credentials', () => fetch(withUser(urlAt(deadPort))), '/login'],
  ['node-fetch', () => nodeFetch(urlAt(deadPort), { headers }), '"code":"ECONNRESET"'],
  ['undici', () => undici.request(urlAt(port), { headers, throwOnError: true }), '"statusCode":403'],
  ['new URL', () => new URL(`http://ann:${SECRET}@[`), '"code":"ERR_INVALID_URL"'],
  [
    'pg',
    () => new pg.Client({ host: '127.0.0.1', port: deadPort, password: SECRET }).connect(),
    /terminated|ECONNRESET/,
  ],
  [
    'mysql2',
    () => mysql.createConnection({ host: '127.0.0.1', port: deadPort, password: SECRET }),
    '"fatal":true',
  ],
  [
    'mongodb',
    () => MongoClient.connect(`mongodb://ann:${SECRET}@127.0.0.1:${deadPort}/?serverSelectionTimeoutMS=200`),
    'MongoServerSelectionError',
  ],
  ['zod', () => z.object({ age: z.number() }).parse({ age: 'x', ...json }), '"issues":[{"expected":"number"'],
  [
    'graphql',
    () => Promise.reject(new GraphQLError('no', { path: ['a'], extensions: { code: 'X' } })),
    '"extensions":{"code":"X"}',
  ],
])('%s keeps its facts', async ([name, work, fact]) => {
  // undici keeps the whole body of the response, which is then bounded by the limits alone.
  expect((await failureOf(work, name === 'undici' ? { limits: { string: 2000 } } : {})).line).toMatch(fact);
});

test('octokit keeps its request and response', async () => {
  const { error } = await failureOf(() => octokit(`POST ${urlAt(port)}`, { headers, ...json }), {
    limits: { string: 1000 },
  });
  expect(error).toMatchObject({ status: 403, request: { method: 'POST' }, response: { status: 403 } });
});

test("a pool's error does not bring its client along", async () => {
  const client = new pg.Client({
    ssl: { key: SECRET, passphrase: SECRET },
    connectionString: `postgres://ann:${SECRET}@127.0.0.1/a`,
  });
  const { error } = await failureOf(() =>
    Promise.reject(Object.assign(new Error('idle client lost'), { client })),
  );
  expect(error.client).toEqual({ type: 'Client' });
});

describe('with the preset, the password is not in the error of', () => {
  const options = { redact: secrets };
  test.for([
    ['joi', () => Joi.object({ password: Joi.string().min(12) }).validateAsync(json)],
    ['yup', () => yup.object({ password: yup.string().min(12) }).validate(json, { abortEarly: false })],
    ['zod', () => z.object({ password: z.string().min(12) }).parse(json, { reportInput: false })],
    [
      'express-validator',
      async () => {
        const request = { body: json };
        await body('password').isLength({ min: 12 }).run(request);
        validationResult(request).throw();
      },
    ],
  ])('%s', async ([, work]) => expect((await failureOf(work, options)).line).toContain('password'));

  test('ioredis', async () => {
    const server = createTcpServer((socket) =>
      socket
        .on('error', () => {})
        .on('data', (data) => socket.write('-WRONGPASS invalid\r\n'.repeat(`${data}`.match(/^\*/gm).length))),
    );
    const redis = new Redis({ host: '127.0.0.1', port: await portOf(server), password: SECRET, protocol: 2 });
    onTestFinished(() => redis.on('error', () => {}).disconnect() ?? server.close());
    const [error] = await once(redis, 'error');
    expect((await failureOf(() => Promise.reject(error), options)).error.command).toEqual({
      name: 'auth',
      args: '[redacted]',
    });
  });
});

test("Pretty prints a Zod error's message once", async () => {
  const { line: _, ...record } = await failureOf(() => z.string().parse(1));
  const { issues: _issues, ...error } = record.error;
  expect(new Formatters.Pretty().format({ ...record, error }).match(/invalid_type/g)).toHaveLength(1);
});

test.for([
  ['ws', WebSocket],
  ['undici', undici.WebSocket],
])("the error event of %s's WebSocket gives its error", async ([, Socket]) => {
  const socket = new Socket(`ws://127.0.0.1:${port}`);
  const event = await new Promise((resolve) => socket.addEventListener('error', resolve));
  const { log, records } = setup();
  log('x', event, { event });
  expect(records[0]).toMatchObject({
    error: { message: event.error.message },
    event: { stack: event.error.stack },
  });
});

test('a Decimal is printed, and is not read for its keys', () => {
  const { log, records } = setup();
  log('user %s paid %s, or %d; %total', 'ann', new Decimal('19.99'), new Decimal('0.5'), {
    total: new Decimal('20.49'),
  });
  expect(records[0]).toMatchObject({ message: 'user ann paid 19.99, or 0.5; 20.49', total: '20.49' });
});

test("a GraphQL error keeps its resolver's error", async () => {
  const original = Object.assign(new Error('lookup failed', { cause: new Error('drained') }), {
    code: 'E_STOCK',
  });
  const { errors } = await graphql({
    schema: buildSchema('type Query { stock: Int }'),
    source: '{ stock }',
    rootValue: { stock: () => Promise.reject(original) },
  });
  const { log, records } = setup();
  log.error(errors[0]);
  expect(records[0].error).toMatchObject({
    path: ['stock'],
    originalError: { code: 'E_STOCK', cause: { message: 'drained' } },
  });
});

test("the parameters that a rule hides in Drizzle's error are not in its message either", async () => {
  const users = sqliteTable('users', { email: text(), password: text() });
  const db = drizzle(() => Promise.reject(new Error('UNIQUE constraint failed')));
  const error = await db
    .insert(users)
    .values({ email: 'ann@example.test', password: 'tulip-4471' })
    .catch((thrown) => thrown);
  const { log, records } = setup({ redact: ['params'] });
  log.error(error);
  expect(error.message).toContain('tulip-4471');
  expect(records[0].message).toMatch(/insert into "users".*params: \[redacted],\[redacted]$/s);
  expect(JSON.stringify(records)).not.toMatch(/tulip|ann@/);
});
