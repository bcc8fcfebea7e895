import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { bundleForBrowser, launchChromium } from '../support/browser.js';
import { matchesSchema } from '../support/index.js';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs a bundled script in a page. It ends by calling `done(result)`. Also gives what the console got. */
async function inPage(source) {
  const script = await bundleForBrowser(source);
  const server = createServer((req, res) => {
    if (req.url === '/app.js') res.setHeader('content-type', 'text/javascript; charset=utf-8').end(script);
    else res.setHeader('content-type', 'text/html').end('<script type="module" src="/app.js"></script>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));

  const calls = [];
  page.on('console', (call) => calls.push(call));
  let finish;
  const finished = new Promise((resolve, reject) => {
    finish = resolve;
    page.on('pageerror', reject);
  });
  await page.exposeFunction('done', finish);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const result = await finished;
  const printed = calls.map(async (call) => [
    call.type(),
    ...(await Promise.all(call.args().map((arg) => arg.jsonValue()))),
  ]);
  return { result, printed: await Promise.all(printed) };
}

test('a library logs to the console with CSS colours and an object to inspect', async () => {
  const { result, printed } = await inPage(`
    import 'cologne/register';
    const log = globalThis.process?.logging?.('lib');
    log.debug('filtered');
    log.warn('%user.name has 100%c', { user: { name: 'Ann' } });
    done({ node: process.versions.node, tag: Object.prototype.toString.call(process), env: process.env.HOME });`);
  const css = expect.stringMatching(/^color:/);
  expect(printed).toEqual([
    ['warning', '%cWARNING %clib %c%cAnn has 100%%c', css, css, css, '', { user: { name: 'Ann' } }],
  ]);
  expect(result).toEqual({ tag: '[object Object]' });
});

test('the same core builds valid, redacted records, and a context lasts until the first await', async () => {
  const { result } = await inPage(`
    import cologne, { Formatters, Loggers } from 'cologne';
    import { secrets } from 'cologne/secrets';
    const memory = new Loggers.Memory();
    cologne.configure({ loggers: [memory], redact: secrets, caller: true });
    const log = cologne('page');
    await cologne.withContext({ id: 1 }, async () => {
      log('before', { token: 't', error: new DOMException('stop', 'AbortError'), body: document.body, bytes: new Uint8Array([1]) });
      await null;
      log('after');
    });
    done(memory.records.map((record) => JSON.parse(new Formatters.Json().format(record))));`);
  expect(result.map((record) => matchesSchema(record))).toEqual([true, true]);
  expect(result[0]).toMatchObject({
    id: 1,
    token: '[redacted]',
    error: { name: 'AbortError' },
    body: '[HTMLBodyElement]',
    bytes: [1],
    _caller: { file: expect.stringMatching(/app\.js$/) },
  });
  expect(result[1]).not.toHaveProperty('id');
});

test('the facade binds late, stdout() prints, and File says why it is missing', async () => {
  const { result, printed } = await inPage(`
    import cologne from 'cologne';
    import { getLogger } from 'cologne/facade';
    const log = getLogger('lib');
    log('nobody listens');
    globalThis.process = { logging: cologne };
    cologne.stdout();
    log('heard');
    try { new cologne.Loggers.File({ file: 'a' }); } catch (error) { done(error.message); }`);
  expect([printed, result]).toEqual([
    [['log', '[lib] heard']],
    expect.stringContaining('Loggers.File needs Node'),
  ]);
});

test('the rules of withLevel last until the first await', async () => {
  const { result } = await inPage(`
    import cologne, { Loggers } from 'cologne';
    const memory = new Loggers.Memory();
    cologne.configure({ loggers: [memory] });
    const log = cologne('page');
    const work = cologne.withLevel('debug', async () => {
      log.debug('before');
      await null;
      log.debug('after');
    });
    log.debug('another flow');
    await work;
    done(memory.records.map((record) => record.message));`);
  expect(result).toEqual(['before']);
});
