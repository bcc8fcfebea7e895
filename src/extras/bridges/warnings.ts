import { FULL_PROVIDER } from '../../platform/installed.js';
import { WARNING } from '../../record/levels.js';
import { checkOptions } from '../../support/options.js';
import { callOf } from './call.js';
import { type CaptureOptions, capture, processFor, type Undo } from './tap.js';

// Node prints warnings from an ordinary listener. The application may have one of the same name.
const isNodesPrinter = (listener: NodeJS.WarningListener) =>
  listener.name === 'onWarning' && `${listener}`.includes('traceProcessWarnings');

/**
 * Turns process warnings into records named `process`, in place of Node's own lines on stderr. Flags such as
 * `--no-warnings` govern only Node's printing; the level rule `process=error` silences the records. Throws in a browser.
 */
export function captureWarnings(options: CaptureOptions = {}): Undo {
  checkOptions('captureWarnings', options, { provider: FULL_PROVIDER });
  const process = processFor('captureWarnings');
  return capture('warnings', process, options, (tap) => {
    const print = process.listeners('warning').find(isNodesPrinter);
    const listener = (warning: Error) => {
      if (tap.isOpen) tap.send('process', WARNING, () => callOf([warning]));
      else print?.(warning);
    };
    if (print) process.off('warning', print);
    process.on('warning', listener);
    return () => {
      process.off('warning', listener);
      if (print) process.prependListener('warning', print);
    };
  });
}
