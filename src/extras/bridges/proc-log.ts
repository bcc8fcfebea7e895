import type { Level } from '../../generated/log-json.js';
import { FULL_PROVIDER } from '../../platform/installed.js';
import { INFO } from '../../record/levels.js';
import { isPlain } from '../../support/kinds.js';
import { checkOptions, isString } from '../../support/options.js';
import { readLine } from './line.js';
import { type CaptureOptions, capture, processFor, type Undo } from './tap.js';

const LEVELS = new Map<unknown, Level>([
  ['error', 3],
  ['warn', 4],
  ['notice', 5],
  ['http', 6],
  ['info', 6],
  ['timing', 7],
  ['verbose', 7],
  ['silly', 7],
]);

/** Hints for npm's display. Each copy of proc-log has a symbol of its own for them. */
const isMeta = (value: unknown) =>
  isPlain(value) &&
  Object.getOwnPropertySymbols(value).some((symbol) => symbol.description === 'proc-log.meta');

/** npm's packages put a title before the format string, as in `log.http('fetch', 'GET %s', url)`. */
function joinTitle(args: unknown[]): unknown[] {
  const [title, format, ...values] = args;
  const titled = isString(title) && !title.includes('%') && isString(format) && values.length > 0;
  return titled ? [`${title} ${format}`.trimStart(), ...values] : args;
}

/** Turns the `log` events of proc-log, which npm's packages use, into records named `proc-log`. */
export function captureProcLog(options: CaptureOptions = {}): Undo {
  checkOptions('captureProcLog', options, { provider: FULL_PROVIDER });
  const process = processFor('captureProcLog');
  return capture('proc-log', process, options, (tap) => {
    const listener = (...event: unknown[]) => {
      if (event[0] === 'pause' || event[0] === 'resume' || !tap.isOpen) return;
      const level = LEVELS.get(event[0]);
      const args = event.slice(level === undefined ? 0 : 1).filter((arg) => !isMeta(arg));
      tap.send('proc-log', level ?? INFO, () => readLine(joinTitle(args)));
    };
    process.on('log', listener);
    return () => void process.off('log', listener);
  });
}
