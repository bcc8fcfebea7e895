import type { Level } from '../../generated/log-json.js';
import { FULL_PROVIDER } from '../../platform/installed.js';
import { DEBUG, ERROR, INFO, NOTICE, WARNING } from '../../record/levels.js';
import { isPlain } from '../../support/kinds.js';
import { checkOptions, isString } from '../../support/options.js';
import { readLine } from './line.js';
import { type CaptureOptions, capture, processFor, type Undo } from './tap.js';

const LEVELS = new Map<unknown, Level>([
  ['error', ERROR],
  ['warn', WARNING],
  ['notice', NOTICE],
  ['http', INFO],
  ['info', INFO],
  ['timing', DEBUG],
  ['verbose', DEBUG],
  ['silly', DEBUG],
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

/**
 * Turns the `log` events of proc-log, which npm's packages use, into records named `proc-log`. Its `http` is level
 * info, and its `verbose`, `silly` and `timing` are debug. `pause` and `resume` are ignored, and the `output`, `input`
 * and `time` events are left alone. Throws in a browser.
 */
export function captureProcLog(options: CaptureOptions = {}): Undo {
  checkOptions('captureProcLog', options, { provider: FULL_PROVIDER });
  const process = processFor('captureProcLog');
  return capture('proc-log', process, options, (tap) => {
    const listener = (kind: unknown, ...rest: unknown[]) => {
      if (kind === 'pause' || kind === 'resume' || !tap.isOpen) return;
      const level = LEVELS.get(kind);
      const args = (level === undefined ? [kind, ...rest] : rest).filter((arg) => !isMeta(arg));
      // proc-log prints nothing itself, so there is no console whose depth the objects must keep to.
      tap.send('proc-log', level ?? INFO, () => readLine(joinTitle(args), { show: (value) => value }));
    };
    process.on('log', listener);
    return () => void process.off('log', listener);
  });
}
