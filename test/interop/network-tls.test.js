import { GelfLogger, HttpLogger, OtlpLogger, SyslogLogger } from 'cologne/network';
import { describe, expect, test } from 'vitest';
import { certificates } from '../extras/network/certificates.js';
import { httpCollector, tcpCollector, through, until } from '../extras/network/collectors.js';
import { runScript } from '../support/index.js';

const overHttps = (secure) => httpCollector(undefined, secure);
const textOf = ({ requests, bytes }) => `${requests?.map(({ body }) => body) ?? bytes()}`;

describe.for([
  ['HTTP', HttpLogger, overHttps],
  ['OTLP', OtlpLogger, overHttps],
  ['GELF', GelfLogger, tcpCollector],
  ['syslog', SyslogLogger, tcpCollector],
])('%s over TLS', ([, Logger, collect]) => {
  async function send(secure, tls) {
    const collector = await collect(secure);
    const { log, logger, errors } = through(new Logger({ url: collector.url, tls }));
    log.error('in private');
    await until(() => errors.length > 0 || textOf(collector).includes('in private'));
    return { failure: errors[0]?.message, received: textOf(collector), logger };
  }

  test.for([
    ['an unknown authority', () => undefined, /unable to verify|self.signed/],
    ['another name', ({ ca }) => ({ ca, servername: 'other.test' }), /does not match/],
  ])('keeps its records from a collector with %s', async ([, tls, reason]) => {
    const made = certificates();
    const { failure, received, logger } = await send(made.server, tls(made));
    expect(failure).toMatch(reason);
    expect([received, logger.counters.queued]).toEqual(['', 1]);
  });

  test('delivers to a trusted collector, or to any when told to', async () => {
    const { ca, server } = certificates();
    expect((await send(server, { ca })).received).toContain('in private');
    expect((await send(server, { rejectUnauthorized: false })).received).toContain('in private');
  });

  test('shows a client certificate, and keeps its records when refused for the lack of one', async () => {
    const { ca, server, client } = certificates();
    const strict = { ...server, ca, requestCert: true };
    expect((await send(strict, { ca, ...client })).received).toContain('in private');
    const { failure, logger } = await send(strict, { ca });
    expect(failure).toContain('queued and retried');
    expect(logger.counters).toEqual({ sent: 0, queued: 1, dropped: 0 });
  });
});

test('OTLP takes its certificates from the environment', async () => {
  const { ca, server, path } = certificates();
  const collector = await overHttps({ ...server, ca, requestCert: true });
  const { stderr } = await runScript(
    `cologne.addLogger(new (require('cologne/network').OtlpLogger)()); cologne('app')('in private');`,
    {
      env: {
        OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
        OTEL_EXPORTER_OTLP_CERTIFICATE: path('ca.pem'),
        OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: path('client.pem'),
        OTEL_EXPORTER_OTLP_LOGS_CLIENT_KEY: path('client.key'),
      },
    },
  );
  expect([stderr, textOf(collector)]).toEqual(['', expect.stringContaining('in private')]);
});
