import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { fieldsOf, parseLines, runScript, scratch } from '../support/index.js';

test('the published request 2.9 logs through Cologne as it does through logref', async () => {
  const server = createServer((req, res) => {
    if (req.url === '/old%20page') res.writeHead(302, { location: '/new%20page?q=%25' }).end();
    else res.end('body');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const base = `http://127.0.0.1:${server.address().port}`;
  const fetchWith = (provider) =>
    runScript(
      `${provider}
      const options = { url: '${base}/old%20page', headers: { authorization: 'SECRET', connection: 'close' } };
      require('request')(options, (error, _, body) => console.log(error, body));`,
      { cwd: scratch({}, ['request', 'logref']), flags: ['--no-deprecation'] },
    );

  const [old, moved] = [`${base}/old%20page`, `${base}/new%20page?q=%25`];
  const logref = await fetchWith(`process.logging = require('logref'); process.logging.stdout();`);
  expect(logref.stdout).toBe(
    `[request] GET ${old}\n[request] Redirect to ${moved}\n[request] GET ${moved}\nnull body\n`,
  );
  expect(await fetchWith('process.logging = cologne; cologne.stdout();')).toEqual(logref);

  const { stdout, stderr } = await fetchWith('process.logging = cologne;');
  expect(stdout).toBe('null body\n');
  expect(parseLines(stderr).map(fieldsOf)).toEqual([
    { method: 'GET', href: old },
    { uri: moved },
    { method: 'GET', href: moved },
  ]);
});
