import { FULL_PROVIDER } from '../../platform/installed.js';
import { DEBUG, LEVEL, type LevelLike } from '../../record/levels.js';
import { check, checkOptions, hasMethod, isFunction, isString } from '../../support/options.js';
import { withoutColors } from './colors.js';
import { type Directive, quoting, readLine, type Style } from './line.js';
import { asOutput } from './output.js';
import { type CaptureOptions, capture, replace, type Tap, type Undo } from './tap.js';
import { inspected } from './visible.js';

/** What `require('debug')` gives. */
export interface DebugModule {
  coerce(value: unknown): unknown;
  formatArgs(this: never, args: unknown[]): void;
  formatters: Record<string, Directive | undefined>;
}

/** What `require('debug')(namespace)` gives. */
interface Debugger {
  (...args: unknown[]): void;
  namespace: string;
  log?: unknown;
  /** From variables such as `DEBUG_DEPTH`. A browser has none. */
  inspectOpts?: { depth?: number | null };
}

/** debug's own formatters for objects give text, which would go round the provider's redaction. */
const OBJECT_LETTERS = ['o', 'O', 'j'];

/** How an instance prints: to its own depth, and with the application's formatters. */
function styleOf(debug: DebugModule, instance: Debugger): Style {
  const depth = instance.inspectOpts?.depth;
  const show = (value: unknown) => inspected(value, depth === null ? Infinity : depth);
  const directives: Record<string, Directive> = { o: quoting(show), O: quoting(show) };
  for (const [letter, formatter] of Object.entries(debug.formatters))
    if (isFunction(formatter) && !OBJECT_LETTERS.includes(letter))
      directives[letter] = formatter.bind(instance);
  return { show, directives };
}

/** Keeps the call that is under way from printing, also where the instance has a `log` of its own. */
function muteOnce(instance: Debugger): void {
  const { log } = instance;
  instance.log = () => {
    instance.log = log;
  };
}

// For each call, debug runs coerce(first argument), then its formatters, then formatArgs(all), then log.
// Only coerce sees the first argument as it was given, and only formatArgs knows the namespace.
function hook(debug: DebugModule, tap: Tap): Undo {
  const { coerce, formatArgs } = debug;
  // A library that the output uses goes on working where the output's mark is lost, as on a socket's events.
  const usedByOutput = new Set<string>();
  let held: [unknown] | undefined;
  let reprinting = false;

  const undoCoerce = replace(debug, 'coerce', (value) => {
    held = !reprinting && tap.isOpen ? [value] : undefined;
    reprinting = false;
    return held ? '' : coerce(value);
  });
  const undoFormat = replace(debug, 'formatArgs', function (this: Debugger, args: unknown[]) {
    const { namespace } = this;
    if (!held) {
      if (tap.subscriptions.size > 0) usedByOutput.add(namespace);
      return formatArgs.call(this as never, args);
    }
    const given = [...held, ...args.slice(1)];
    held = undefined;
    if (usedByOutput.has(namespace)) {
      reprinting = true;
      asOutput(() => this(...given));
    } else {
      // Unlike the console, debug reads %% also in a message that stands alone.
      const [format] = given;
      const line = given.length === 1 && isString(format) ? [format.replaceAll('%%', '%')] : given;
      tap.send(withoutColors(namespace), DEBUG, () => readLine(line, styleOf(debug, this)));
    }
    muteOnce(this);
  });
  return () => {
    undoCoerce();
    undoFormat();
  };
}

interface DebugOptions extends CaptureOptions {
  /** The level of the records. Default debug. */
  level?: LevelLike;
}

/**
 * Turns what the enabled namespaces of `debug` print into records of those names. It captures only the copy of
 * `debug` that it is given. What a custom formatter such as `%h` returns is text, which only `{ text }` rules redact.
 * A namespace that a logger turns out to use, such as Socket.IO's, is left to `debug` from then on.
 */
export function captureDebug(debug: DebugModule, options: DebugOptions = {}): Undo {
  check('the first argument of captureDebug', debug, {
    test: (value) => hasMethod(value, 'coerce') && hasMethod(value, 'formatArgs'),
    accepts: "what require('debug') gives",
  });
  checkOptions('captureDebug', options, { provider: FULL_PROVIDER, level: LEVEL });
  return capture('debug', debug, options, (tap) => hook(debug, tap));
}
