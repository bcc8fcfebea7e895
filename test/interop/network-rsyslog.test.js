import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Cologne } from 'cologne';
import { SyslogLogger } from 'cologne/network';
import { expect, onTestFinished, test } from 'vitest';
import { certificates } from '../extras/network/certificates.js';
import {
  numbers,
  stopped,
  tcpCollector,
  through,
  udpCollector,
  until,
} from '../extras/network/collectors.js';
import { runScript, start } from '../support/index.js';

const PROPERTIES = [
  'syslogfacility-text',
  'syslogseverity',
  'hostname',
  'app-name',
  'procid',
  'msgid',
  'msg',
];

/** Prepares an rsyslog of its own, which writes what it has parsed of each message as a line of JSON. */
async function rsyslog(protocol) {
  const { path, ca, client } = certificates();
  const { port } = await stopped(protocol === 'udp' ? udpCollector() : tcpCollector());
  const module = protocol === 'udp' ? 'imudp' : 'imtcp';
  const driver = 'StreamDriver.Name="gtls" StreamDriver.Mode="1" StreamDriver.AuthMode="x509/certvalid"';
  writeFileSync(
    path('rsyslog.conf'),
    `global(workDirectory="${path('.')}" defaultNetstreamDriverCAFile="${path('ca.pem')}"
      defaultNetstreamDriverCertFile="${path('server.pem')}" defaultNetstreamDriverKeyFile="${path('server.key')}")
    module(load="${module}" ${protocol === 'tls' ? driver : ''})
    module(load="mmpstrucdata")
    input(type="${module}" address="127.0.0.1" port="${port}" ruleset="received")
    template(name="parsed" type="list") {
      constant(value="{")
      ${PROPERTIES.map((name) => `property(name="${name}" outname="${name}" format="jsonf") constant(value=",")`).join('\n')}
      property(name="timereported" outname="time" dateFormat="rfc3339" format="jsonf")
      constant(value=",\\"data\\":") property(name="$!rfc5424-sd") constant(value="}\\n")
    }
    ruleset(name="received") {
      action(type="mmpstrucdata" sd_name.lowercase="off")
      action(type="omfile" file="${path('out.log')}" template="parsed")
    }
    action(type="omfile" file="${path('own.log')}")\n`,
  );
  const read = (name) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : '');

  let daemon;
  const stop = async () => {
    daemon?.child.kill();
    await daemon?.done;
  };
  onTestFinished(stop);
  return {
    options: { url: `${protocol}://127.0.0.1:${port}`, maxRetryDelay: 100, deadline: 60_000 },
    tls: protocol === 'tls' ? { ca: `${ca}`, cert: `${client.cert}`, key: `${client.key}` } : undefined,
    // Nothing waits for it to listen: that is the logger's job.
    start() {
      const args = ['-n', '-f', path('rsyslog.conf'), '-i', path('rsyslog.pid')];
      daemon = start('rsyslogd', args, { env: { PATH: `${process.env.PATH}:/usr/sbin` } });
    },
    stop,
    async messages(count) {
      const lines = () => read('out.log').split('\n').slice(0, -1);
      await until(() => lines().length >= count);
      return lines().map((line) => JSON.parse(line));
    },
  };
}

test.for(['udp', 'tcp', 'tls'])('rsyslog parses what it gets over %s', async (protocol) => {
  const server = await rsyslog(protocol);
  const options = {
    ...server.options,
    tls: server.tls,
    facility: 'local3',
    hostname: 'web-1',
    appName: 'shop',
  };
  const { provider, log, logger } = through(new SyslogLogger(options));
  const fields = { user: { name: 'zoë' }, odd: 'a"b]c\\', 'a key="]': true, empty: '' };
  provider.log(
    new Cologne({ from: 'shop:db' }).buildLog('slow query', 'warn', {
      ...fields,
      _timestamp: 1453355436005120999n,
    }),
  );
  log.emerg('naïve\n<0>1 - forged');
  log('x'.repeat(20_000), { text: '"'.repeat(20_000), n: 1 });
  log.debug('');
  server.start();
  await logger.close();

  const [first, multiline, long, empty, ...rest] = await server.messages(4);
  expect(first).toEqual({
    'syslogfacility-text': 'local3',
    syslogseverity: '4',
    time: '2016-01-21T05:50:36.005120Z',
    hostname: 'web-1',
    'app-name': 'shop',
    procid: `${process.pid}`,
    msgid: 'shop:db',
    msg: 'slow query',
    data: {
      'fields@32473': { logger: 'shop:db', 'user.name': 'zoë', odd: 'a"b]c\\', a_key___: 'true', empty: '' },
    },
  });
  expect(multiline).toMatchObject({ syslogseverity: '0', msg: '\ufeffnaïve\\n<0>1 - forged' });
  expect(long).toMatchObject({
    msg: expect.stringMatching(/x…\[cut \d+ characters]$/),
    data: { 'fields@32473': { n: '1' } },
  });
  expect([empty.syslogseverity, empty.msg, rest]).toEqual(['7', '', []]);
});

const numbersIn = (messages) => messages.map(({ data }) => Number(data['fields@32473'].n));

test.for(['tcp', 'tls'])('rsyslog gets every record of a short script over %s', async (protocol) => {
  const server = await rsyslog(protocol);
  server.start();
  // Once a first record is through, rsyslog listens, and the script has no outage to report.
  const { log, logger } = through(new SyslogLogger({ ...server.options, tls: server.tls }));
  log('ready', { n: -1 });
  await logger.close();
  await server.messages(1);
  const { stderr } = await runScript(`
    cologne.addLogger(new (require('cologne/network').SyslogLogger)(${JSON.stringify({ ...server.options, tls: server.tls })}));
    for (let n = 0; n < 10000; n++) cologne('app')('line', { n });`);
  expect(stderr).toBe('');
  expect(numbersIn(await server.messages(10_001))).toEqual([-1, ...numbers(10_000)]);
});

test('records logged while rsyslog restarts arrive afterwards', async () => {
  const server = await rsyslog('tls');
  const { log, logger } = through(new SyslogLogger({ ...server.options, tls: server.tls }));
  for (const n of numbers(2)) {
    log('line', { n });
    server.start();
    await logger.flush();
    await server.messages(n + 1);
    await server.stop();
  }
  expect(numbersIn(await server.messages(2))).toEqual([0, 1]);
});
