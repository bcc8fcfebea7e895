import { AsyncLocalStorage } from 'node:async_hooks';
import { HttpLogger, SyslogLogger } from 'cologne/network';
import { filter } from 'cologne/routing';
import { expect, test } from 'vitest';
import { runScript } from '../../support/index.js';
import { httpCollector, inTurn, octetFrames, tcpCollector, through, until } from './collectors.js';

test("what is logged about a logger's own calls reaches other kinds of logger only", async () => {
  const [first, second, service] = await Promise.all([httpCollector(), httpCollector(), httpCollector()]);
  const { stdout } = await runScript(`
    const { HttpLogger } = require('cologne/network');
    const call = (path) => new Promise((done) => require('http').get('${service.url}' + path, (answer) => done(answer.resume())));
    const headers = () => call('/token').then(() => ({}));
    const options = { interval: 1e9, deadline: 1e9 };
    cologne.configure({ loggers: [new HttpLogger({ url: '${first.url}', headers, ...options }), new HttpLogger({ url: '${second.url}', ...options })] });
    cologne.stdout();
    require('diagnostics_channel').subscribe('http.client.response.finish', ({ request }) => cologne('out')(request.path));
    call('/stock').then(cologne.flush).then(cologne.flush);`);
  expect([first, second].map(({ lines }) => lines().map(({ message }) => message))).toEqual([
    ['/stock'],
    ['/stock'],
  ]);
  expect(stdout.split('\n').sort()).toEqual(['', '[out] /', '[out] /', '[out] /stock', '[out] /token']);
});

test('a timer that a headers function starts has its records sent once the attempt is long over', async () => {
  const { url, lines } = await httpCollector();
  let timer;
  const headers = () => {
    timer ??= setInterval(() => log.error('refreshed'), 50);
    return {};
  };
  const { log } = through(new HttpLogger({ url, headers }));
  log.error('one');
  await until(() => lines().length > 1).finally(() => clearInterval(timer));
  expect(lines()[1].message).toBe('refreshed');
});

test('sending and its failures belong to no request', async () => {
  const { url } = await httpCollector(inTurn(503));
  const tracer = new AsyncLocalStorage();
  const spans = [];
  const records = [];
  const headers = () => {
    spans.push(tracer.getStore());
    return {};
  };
  const { provider, log, logger } = through(new HttpLogger({ url, headers, deadline: 100_000 }), {
    onError: () => log('failed'),
  });
  provider.addLogger({ log: (record) => records.push(record) });
  await tracer.run('span', () =>
    provider.withContext({ requestId: 7 }, () => {
      log('one');
      return logger.flush();
    }),
  );
  expect(spans).toEqual([undefined, undefined]);
  expect(records.map(({ message, requestId }) => [message, requestId])).toEqual([
    ['one', 7],
    ['failed', undefined],
  ]);
});

test('a logger that is replaced delivers, closes its connection, and opens another when it is used again', async () => {
  const { url, sockets, bytes } = await tcpCollector();
  const { provider, log, logger, errors } = through(new SyslogLogger({ url, interval: 1e9 }));
  for (const count of [1, 2]) {
    provider.configure({ loggers: [filter(logger, { level: 'info' })] });
    log('line');
    provider.configure({ loggers: [] });
    await until(() => octetFrames(bytes()).length === count && sockets.size === 0);
  }
  expect([logger.counters, errors]).toEqual([{ sent: 2, queued: 0, dropped: 0 }, []]);
});
