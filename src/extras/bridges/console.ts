import type { Level } from '../../generated/log-json.js';
import { FULL_PROVIDER } from '../../platform/installed.js';
import { DEBUG, ERROR, INFO, WARNING } from '../../record/levels.js';
import type { ConsoleLike, ConsoleMethod } from '../../support/console.js';
import { ORIGINAL } from '../../support/global.js';
import { checkOptions, hasMethod } from '../../support/options.js';
import { echoDetector } from './echo.js';
import { readLine } from './line.js';
import { type CaptureOptions, capture, replace, type Undo } from './tap.js';

const LEVELS: Record<ConsoleMethod, Level> = {
  error: ERROR,
  warn: WARNING,
  info: INFO,
  log: INFO,
  debug: DEBUG,
};
const METHODS = Object.keys(LEVELS) as ConsoleMethod[];

interface ConsoleOptions extends CaptureOptions {
  /** The console to capture. Default: the global one. */
  console?: ConsoleLike;
}

/**
 * Turns calls of the console into records named `console`, in place of printing them. `log` is level info, and
 * `error`, `warn`, `info` and `debug` are the levels of those names. A record shows no more of a value than Node's
 * console would, and has no colour codes.
 *
 * Node's `table`, `trace`, `assert`, `count` and timers call those five methods, so they arrive as text, which only
 * `{ text }` rules redact. `console.dir`, and methods that were saved before the capture, print as before.
 *
 * What loggers print for a captured line is not captured again, and neither is the output of `Loggers.Console`,
 * `toPino` and `toWinston`. A logger of your own should print through `Loggers.Console` or a saved method. If it
 * calls the captured console:
 * - after its `log()` has returned, for a record that was not captured, the line is captured once and then printed;
 * - from a timer that it started earlier, or later in a browser, the line goes round until it starts with the same
 *   words three times, and is then printed. With no words in front of the message, it goes round without end.
 *
 * So a record object is printed and not captured, and so is a line that starts with some words three times after a
 * line that started with them twice. Such lines are not redacted. A collector in the same process can loop too,
 * if it prints what it receives.
 */
export function captureConsole(options: ConsoleOptions = {}): Undo {
  checkOptions('captureConsole', options, {
    provider: FULL_PROVIDER,
    console: {
      test: (value) => METHODS.every((name) => hasMethod(value, name)),
      accepts: `an object with ${METHODS.join(', ')}`,
    },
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
