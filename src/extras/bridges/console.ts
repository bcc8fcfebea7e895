import type { Level } from '../../generated/log-json.js';
import { FULL_PROVIDER } from '../../platform/installed.js';
import type { ConsoleLike, ConsoleMethod } from '../../support/console.js';
import { ORIGINAL } from '../../support/global.js';
import { checkOptions, hasMethod } from '../../support/options.js';
import { echoDetector } from './echo.js';
import { readLine } from './line.js';
import { type CaptureOptions, capture, replace, type Undo } from './tap.js';

const LEVELS: Record<ConsoleMethod, Level> = { error: 3, warn: 4, info: 6, log: 6, debug: 7 };
const METHODS = Object.keys(LEVELS) as ConsoleMethod[];

/** Turns calls of the console into records named `console`, in place of printing them. */
export function captureConsole(options: CaptureOptions & { console?: ConsoleLike } = {}): Undo {
  checkOptions('captureConsole', options, {
    provider: FULL_PROVIDER,
    console: [
      (value) => METHODS.every((name) => hasMethod(value, name)),
      `an object with ${METHODS.join(', ')}`,
    ],
  });
  const target: ConsoleLike = options.console ?? console;
  return capture('console', target, options, (tap) => {
    const isEcho = echoDetector();
    const undos = METHODS.map((method) => {
      const real = target[method];
      const replacement = (...args: unknown[]) => {
        if (tap.isOpen && !isEcho(args)) tap.send('console', LEVELS[method], () => readLine(args));
        else real.apply(target, args);
      };
      return replace(target, method, Object.assign(replacement, { [ORIGINAL]: real }));
    });
    return () => {
      for (const undo of undos) undo();
    };
  });
}
