import { expect, onTestFinished, test } from 'vitest';
import { bundleForBrowser, launchChromium } from '../support/browser.js';

const PAGE = `
import cologne from 'cologne';
import { filter, holdUntilError, sequencer, throttle, transform, withLevels } from 'cologne/routing';

const lines = [];
const print = ({ message, _sequence, secret = '' }) => lines.push(\`\${_sequence?.direction ?? '-'} \${message}\${secret}\`);
const chain = filter(throttle(holdUntilError(transform(print, { omit: 'secret' })), { interval: 3600000 }), { except: 'noise' });
cologne.configure({ level: 'debug', loggers: [chain] });

const log = withLevels(cologne('page'), { trace: 'debug' });
cologne('noise')('filtered');
log.trace('held', { secret: 1 });
log.error('failed');
await sequencer('load').run(async (sequence) => {
  log('before await');
  await null;
  log('after await');
  sequence.log('own log');
});
log.error('failed');
dispatchEvent(new Event('pagehide'));
window.result = { lines, process: typeof process };`;

test('the wrappers, level names and sequences work in Chromium', async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ type: 'module', content: await bundleForBrowser(PAGE) });
  const result = await page.waitForFunction('window.result');
  expect(await result.jsonValue()).toEqual({
    process: 'undefined',
    lines: [
      '- held',
      '- failed',
      'start started',
      'step before await',
      '- after await',
      'step own log',
      'success succeeded',
      '- failed (repeated 1 time)',
    ],
  });
});
