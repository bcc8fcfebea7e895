import { expect, test } from 'vitest';
import { runExamples } from '../../support/docs.js';
import {
  graygelfServer,
  httpCollector,
  octetFrames,
  otlpRecords,
  stopped,
  tcpCollector,
  until,
} from './collectors.js';

test('the examples of docs/network.md run, and their records arrive', async () => {
  const [http, otlp, gelf, syslog] = await Promise.all([
    httpCollector(),
    httpCollector(),
    graygelfServer(),
    tcpCollector(),
  ]);
  await runExamples('docs/network.md', {
    LOG_URL: http.url,
    LOG_TOKEN: 'token',
    STOPPED_URL: (await stopped(httpCollector())).url,
    OTEL_EXPORTER_OTLP_ENDPOINT: otlp.url,
    GELF_URL: gelf.url,
    SYSLOG_URL: syslog.url,
  });
  await until(() => gelf.messages.length > 0 && syslog.bytes().length > 0);
  expect(http.requests.map(({ body }) => JSON.parse(body))).toMatchObject([
    { message: 'order 17 placed' },
    [{ message: 'stock is low' }],
  ]);
  expect(otlp.requests.map(({ body }) => otlpRecords(body)[0].body.stringValue)).toEqual([
    'query failed',
    'started',
  ]);
  expect(gelf.messages).toMatchObject([{ _id_: 17, '_user.vip': 'true' }]);
  expect(octetFrames(syslog.bytes())[0]).toMatch(
    /^<132>1 .* shop:db \[fields@32473 logger="shop:db" id="17" user\.vip="true"] slow query$/,
  );
});
