import { HttpLogger, OtlpLogger } from 'cologne/network';
import { expect, test } from 'vitest';
import {
  httpCollector,
  numbers,
  otlpRecords,
  stopped,
  through,
  until,
} from '../extras/network/collectors.js';

const PATIENT = { deadline: 100_000 };

test.for([
  [
    'HTTP',
    HttpLogger,
    (body) =>
      body
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).n),
  ],
  ['OTLP', OtlpLogger, (body) => otlpRecords(body).map(({ attributes }) => attributes[0].value.intValue)],
])('%s delivers 100,000 records to a collector that starts late and restarts', async ([, Logger, read]) => {
  const received = [];
  let restarted;
  const collector = await stopped(
    httpCollector(({ body }, response, index) => {
      // It dies with a request unanswered, and is back only after an attempt has been refused.
      if (index === 40) {
        restarted = collector
          .stop()
          .then(() => until(() => errors.length === 2))
          .then(collector.start);
        return;
      }
      received.push(...read(body));
      response.end('{}');
    }),
  );
  const { log, logger, errors } = through(new Logger({ url: collector.url, maxRetryDelay: 100, ...PATIENT }));
  for (const n of numbers(100_000)) log('order %n', { n });
  await until(() => errors.length === 1);
  expect(logger.counters).toEqual({ sent: 0, queued: 100_000, dropped: 0 });
  await collector.start();
  await logger.flush();
  await restarted;
  expect(received.length).toBe(100_000);
  expect(received.every((n, index) => n === index)).toBe(true);
  expect(logger.counters).toEqual({ sent: 100_000, queued: 0, dropped: 0 });
  expect(errors.map(({ message, dropped }) => [/queued and retried/.test(message), dropped])).toEqual([
    [true, 0],
    [true, 0],
  ]);
});
