import { receiveRecords } from 'cologne/network';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { httpCollector, numbers, otlpRecords, socketIoServer, until } from '../extras/network/collectors.js';
import { bundleForBrowser, launchChromium } from '../support/browser.js';
import { parseLines, setup } from '../support/index.js';

const NEVER = 2 ** 31 - 1;
let browser;
let bundle;

beforeAll(async () => {
  browser = await launchChromium();
  bundle = await bundleForBrowser(`
    import cologne from 'cologne';
    import * as network from 'cologne/network';
    import { io } from 'socket.io-client';
    Object.assign(window, { cologne, network, io, log: cologne('page'), errors: [] });
    cologne.configure({ onError: (error) => errors.push(error.message) });`);
});
afterAll(() => browser?.close());

const servePage = ({ url }, response) =>
  url === '/page.js'
    ? response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' }).end(bundle)
    : response
        .writeHead(200, { 'content-type': 'text/html' })
        .end('<script type="module" src="/page.js"></script>');

async function open(url) {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** A page, and what is posted to its server. */
async function site(answer = (response) => response.end('{}')) {
  const posts = [];
  const { url } = await httpCollector((request, response) =>
    request.method === 'POST' ? answer(response, posts.push(request) - 1) : servePage(request, response),
  );
  return { url, posts, page: await open(url), lines: () => posts.flatMap(({ body }) => parseLines(body)) };
}

test('a socket.io server is fed from Chromium, across a lost connection', async () => {
  const { provider, records } = setup();
  const server = await socketIoServer((socket) => receiveRecords(socket, provider), servePage);
  const page = await open(server.url);
  const made = await page.evaluate(async () => {
    window.socket = io({ reconnectionDelay: 10 });
    window.logger = new network.SocketIoLogger({ socket, ack: true, deadline: 60_000 });
    const made = [];
    cologne.configure({ loggers: [logger, { log: (record) => void made.push(record) }] });
    log.child('cart').crit('naïve %total', { total: 12.5, error: new Error('boom') });
    await logger.flush();
    return made;
  });
  expect(made).toMatchObject([{ _from: 'page:cart', _level: 2, message: 'naïve 12.5' }]);
  expect(records).toEqual(made);

  await server.stop();
  await page.evaluate(() => {
    for (let n = 0; n < 2000; n++) log('line', { n });
  });
  await server.start();
  await page.evaluate(() => logger.flush());
  expect(records.slice(1).map(({ n }) => n)).toEqual(numbers(2000));
});

test('HTTP posts to a relative URL, gzipped, and retries', async () => {
  const { page, posts, lines } = await site((response, index) =>
    response.writeHead(index === 0 ? 503 : 200).end(),
  );
  const counters = await page.evaluate(async () => {
    const logger = new network.HttpLogger({
      url: '/logs',
      gzip: true,
      auth: { token: 't' },
      deadline: 60_000,
    });
    cologne.addLogger(logger);
    for (let n = 0; n < 1000; n++) log('line', { n });
    await logger.close();
    return logger.counters;
  });
  expect(counters).toEqual({ sent: 1000, queued: 0, dropped: 0 });
  expect(posts.shift()).toMatchObject({
    url: '/logs',
    headers: { 'content-encoding': 'gzip', authorization: 'Bearer t' },
  });
  expect(lines().map(({ n }) => n)).toEqual(numbers(1000));
});

test('a record past the size of a keepalive request is sent, and a redirect is not followed', async () => {
  const { page, posts } = await site((response, index) =>
    response.writeHead(index ? 302 : 200, { location: '/' }).end(),
  );
  const [counters, errors] = await page.evaluate(async () => {
    const logger = new network.HttpLogger({ url: '/logs', deadline: 60_000 });
    cologne.addLogger(logger);
    log('x'.repeat(90_000));
    log('two');
    await logger.close();
    return [logger.counters, errors];
  });
  expect([posts.length, counters]).toEqual([2, { sent: 1, queued: 0, dropped: 1 }]);
  expect(errors).toEqual([expect.stringContaining('1 record was dropped: HTTP 300')]);
});

test('OTLP reaches a collector of another origin, also as the page leaves', async () => {
  const { page, url } = await site();
  const collector = await httpCollector((_, response) =>
    response
      .writeHead(200, { 'access-control-allow-origin': url, 'access-control-allow-headers': '*' })
      .end('{}'),
  );
  await page.evaluate(
    (options) => {
      cologne.addLogger(new network.OtlpLogger(options));
      log.warn('from a page');
    },
    { url: `${collector.url}/v1/logs`, interval: NEVER },
  );
  await page.goto(`${url}/next`);
  const { body } = await until(() => collector.requests.find(({ method }) => method === 'POST'));
  expect(otlpRecords(body)).toMatchObject([{ severityNumber: 13, body: { stringValue: 'from a page' } }]);
  expect(body).toContain('webjs');
});

test.for([
  ['goes to another', (page, url) => page.goto(`${url}/next`)],
  ['is closed', (page) => page.close({ runBeforeUnload: true })],
])('what is pending is sent when the page %s', async ([, leave]) => {
  // The first batch gets no answer, so the second waits behind it.
  const { page, url, posts, lines } = await site((response, index) => index > 0 && response.end());
  await page.evaluate(
    (options) => {
      cologne.addLogger(new network.HttpLogger(options));
      log.error('line', { n: 0 });
      addEventListener('pagehide', () => log('line', { n: 200 }));
    },
    { url: '/logs', gzip: true, interval: NEVER, timeout: NEVER },
  );
  await until(() => posts.length === 1);
  await page.evaluate(() => {
    for (let n = 1; n < 200; n++) log('line', { n });
  });
  await leave(page, url);
  await until(() => new Set(lines().map(({ n }) => n)).size === 201);
  // Chromium may tell a leaving page that the unanswered request failed, and then that one goes twice.
  expect(lines().filter(({ n }) => n > 0).length).toBe(200);
});

test('what is pending is sent when the page is hidden', async () => {
  const { page, posts, lines } = await site();
  await page.evaluate((interval) => {
    cologne.addLogger(new network.HttpLogger({ url: '/logs', interval }));
    log('one');
    // A headless browser keeps every page visible.
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, NEVER);
  await until(() => posts.length > 0);
  expect(lines()).toMatchObject([{ message: 'one' }]);
});
