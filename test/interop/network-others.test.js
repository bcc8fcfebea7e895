import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SyslogLogger } from 'cologne/network';
import { expect, onTestFinished, test } from 'vitest';
import {
  httpCollector,
  numbers,
  stopped,
  tcpCollector,
  through,
  until,
} from '../extras/network/collectors.js';
import { run, scratch, start } from '../support/index.js';
import { succeed } from '../support/packed.js';

test("syslog-ng's network() source reads messages that end in a line feed", async () => {
  const { port, url } = await stopped(tcpCollector());
  const cwd = scratch({
    conf: `@version: current
      source in { network(ip("127.0.0.1") port(${port}) flags(syslog-protocol)); };
      destination out { file("\`FOLDER\`/out" template("$LEVEL|\${.SDATA.fields@32473.n}|$MESSAGE\\n")); };
      log { source(in); destination(out); };`,
  });
  // Debian does not let it be installed beside rsyslog, so it is only unpacked.
  await succeed('sh', ['-c', 'apt-get download syslog-ng-core && dpkg -x syslog-ng-core*.deb .'], { cwd });
  const libraries = join(cwd, 'usr/lib/syslog-ng');
  const { child, done } = start(
    'sh',
    [
      '-c',
      `exec usr/sbin/syslog-ng -F -f conf --no-caps -R "$PWD/state" -p "$PWD/pid" -c "$PWD/control" --module-path "$(echo ${libraries}/[0-9]*)"`,
    ],
    { cwd, env: { LD_LIBRARY_PATH: libraries, FOLDER: cwd } },
  );
  onTestFinished(() => child.kill('SIGKILL'));
  const { log, logger } = through(
    new SyslogLogger({ url, framing: 'newline', maxRetryDelay: 100, deadline: 30_000 }),
  );
  for (const n of numbers(500)) log.warn('two\nlines, é', { n });
  await Promise.race([logger.close(), done.then(({ stderr }) => expect.fail(stderr))]);
  const lines = () =>
    existsSync(join(cwd, 'out')) ? readFileSync(join(cwd, 'out'), 'utf8').split('\n').slice(0, -1) : [];
  await until(() => lines().length >= 500);
  expect(lines()).toEqual(numbers(500).map((n) => `warning|${n}|two\\nlines, é`));
});

test.for([24, 26])("Node %i's proxy support is followed", async (version) => {
  const [proxy, collector] = [await httpCollector(), await httpCollector()];
  const script = `const cologne = require('cologne');
    cologne.addLogger(new (require('cologne/network').HttpLogger)({ url: '${collector.url}/in' }));
    cologne('a')('one');`;
  const node = join(import.meta.dirname, `runtimes/node_modules/node${version}/bin/node`);
  for (const NODE_USE_ENV_PROXY of ['1', '0']) {
    const env = {
      NODE_USE_ENV_PROXY,
      HTTP_PROXY: proxy.url,
      http_proxy: proxy.url,
      NO_PROXY: '',
      no_proxy: '',
    };
    await run(node, ['-e', script], { cwd: scratch(), env });
  }
  expect([proxy, collector].map(({ requests }) => requests.map(({ url }) => url))).toEqual([
    [`${collector.url}/in`],
    ['/in'],
  ]);
});
