import { expect, onTestFinished, test } from 'vitest';
import { bundleForBrowser, launchChromium } from '../support/browser.js';

/** The console's lines for a page that runs `source`. It ends by calling `done()`. */
async function linesOf(source) {
  const content = await bundleForBrowser(`
    import cologne from 'cologne';
    import * as bridges from 'cologne/bridges';
    const done = console.log.bind(console, 'done');
    ${source}`);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const lines = [];
  const finished = new Promise((resolve, reject) => {
    page.on('pageerror', reject);
    page.on('console', (line) => (line.text() === 'done' ? resolve() : lines.push(line.text())));
  });
  await Promise.all([finished, page.addScriptTag({ content, type: 'module' })]);
  return lines;
}

test('Cobalt runs in a page', async () => {
  const lines = await linesOf(`
    import { Cobalt } from 'cologne/cobalt';
    const formatterOpts = { formatString: '{{_from}}: {{message}}', separatorLength: 3 };
    const loggers = [new Cobalt.Logger.JsConsole({ formatter: Cobalt.Formatter.Token, formatterOpts })];
    const cobalt = new Cobalt.Console({ from: 'page', loggers });
    cobalt.indent(() => cobalt.log('a')).separator();
    try { new Cobalt.Logger.File({ file: 'a' }); } catch (error) { cobalt.error(error); }
    done();`);
  expect(lines).toEqual(['page:   a', '===', expect.stringContaining('needs Node')]);
});

test("the console and debug reach pino's browser build, once", async () => {
  const lines = await linesOf(`
    import debug from 'debug';
    import pino from 'pino';
    bridges.captureConsole();
    bridges.captureDebug(debug, { level: 'warn' });
    const write = ({ time, ...line }) => console.log(JSON.stringify(line));
    cologne.configure({ redact: ['pin'], loggers: [bridges.toPino(pino({ browser: { write } }))] });
    console.log('a', { level: 1 });
    Object.assign(debug('app'), { enabled: true })('%j', { pin: 1 });
    try { bridges.captureWarnings(); } catch (error) { console.error(error.message); }
    cologne.flush().then(() => done());`);
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { level: 30, name: 'console', level_: 1, msg: 'a' },
    { level: 40, name: 'app', msg: '{"pin":"[redacted]"}' },
    { level: 50, name: 'console', msg: expect.stringContaining('a browser has none') },
  ]);
});

test('a logger that prints later comes to rest without async context', async () => {
  const lines = await linesOf(`
    bridges.captureConsole();
    const formatter = new cologne.Formatters.Simple();
    cologne.addLogger({ log: (record) => queueMicrotask(() => console.log(formatter.format(record))) });
    console.log('hello');
    setTimeout(done);`);
  expect(lines).toEqual([expect.stringMatching(/: hello$/)]);
});
