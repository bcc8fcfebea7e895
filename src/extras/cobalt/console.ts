import { Cologne, type CologneOptions } from '../../core/cologne.js';
import type { LoggerOptions } from '../../core/settings.js';
import type { Level } from '../../generated/log-json.js';
import { now } from '../../record/clock.js';
import { isRecord } from '../../record/header.js';
import { DEBUG, ERROR, INFO, type LevelLike, NOTICE, WARNING } from '../../record/levels.js';
import type { Logger, LogRecord } from '../../record/types.js';
import type { Fields } from '../../support/kinds.js';
import { check, FUNCTION, integer, isFunction, OBJECT, STRING } from '../../support/options.js';
import { currentFields } from './legacy.js';

/** What `indent`, `outdent` and `color` change. It goes into records as it is. */
interface Style {
  _indentLevel?: number | undefined;
  _color?: string | undefined;
}

const MAX_BLANK_LINES = 10_000;

function formatOf(item: unknown): 'current' | 'cobalt' | undefined {
  try {
    if (isRecord(item)) return 'current';
    return (item as Fields | undefined)?._cobaltLog === true ? 'cobalt' : undefined;
  } catch {
    // The core shows what is left of a value that cannot be read.
    return undefined;
  }
}

/** Cobalt's multiplexer. Each argument of a logging method becomes a record of its own. */
export class CobaltConsole {
  readonly #cologne: Cologne;
  #style: Style = {};

  /** Takes the options of `new Cologne()`. The default of `from` is `Generic Cobalt Logger`. */
  constructor(options: CologneOptions = {}) {
    check('the options of Cobalt.Console', options, OBJECT);
    this.#cologne = new Cologne({ ...options, from: options.from ?? 'Generic Cobalt Logger' });
  }

  /** The `_from` of its records. */
  get from(): string {
    return this.#cologne.from;
  }

  set from(name: string) {
    check('"from" of Cobalt.Console', name, STRING);
    this.#cologne.from = name;
  }

  /** Adds a logger: any object with `log(record)`, such as one of Cobalt's, one of Cologne's or a provider. */
  addLogger(logger: Logger, options?: LoggerOptions): void {
    this.#cologne.addLogger(logger, options);
  }

  /** Removes a logger. */
  removeLogger(logger: Logger): void {
    this.#cologne.removeLogger(logger);
  }

  /** Makes the record for `item` without logging it. The level is debug, unless the item has its own. */
  buildLog(item: unknown, level?: LevelLike): LogRecord {
    const format = formatOf(item);
    if (!format) return this.#cologne.buildLog(item, level ?? DEBUG, { ...this.#style });
    return this.#cologne.buildLog(format === 'cobalt' ? this.extendLog(item as Fields) : item, level);
  }

  /** Makes a blank record and gives it the keys of `object`, those of the header included. */
  extendLog(object: Fields): LogRecord {
    check('the argument of extendLog', object, OBJECT);
    const { message = '', ...fields } = currentFields(object);
    return this.#cologne.buildLog(message, DEBUG, { ...this.#style, ...fields });
  }

  /** Makes a record with `_separator: true`, without logging it. */
  buildSeparator(): LogRecord {
    return this.extendLog({ _separator: true });
  }

  /** Logs items at level debug. A record keeps its level, so a Console is itself a logger. */
  log(...items: unknown[]): void {
    this.#write(undefined, items);
  }

  /** Logs each item at level info. A record is copied to that level. */
  info(...items: unknown[]): void {
    this.#write(INFO, items);
  }

  /** Logs each item at level notice. A record is copied to that level. */
  notice(...items: unknown[]): void {
    this.#write(NOTICE, items);
  }

  /** Logs each item at level warning. A record is copied to that level. */
  warn(...items: unknown[]): void {
    this.#write(WARNING, items);
  }

  /** Logs each item at level error. A record is copied to that level. */
  error(...items: unknown[]): void {
    this.#write(ERROR, items);
  }

  /** Logs a record that the text formatters draw as a rule, at level debug. */
  separator(): this {
    this.log(this.buildSeparator());
    return this;
  }

  /** Logs an empty message at level debug, `lines` times. Default 1. */
  space(lines = 1): this {
    check('the lines of space', lines, integer(0, MAX_BLANK_LINES));
    for (let line = 0; line < lines; line++) this.log('');
    return this;
  }

  /** Indents by one more step: from now on, or until `callback` returns, throws or first awaits. */
  indent(callback?: () => unknown): this {
    return this.#set('_indentLevel', (this.#style._indentLevel ?? 0) + 1, callback);
  }

  /** Indents by one step less, if it can: from now on, or until `callback` returns, throws or first awaits. */
  outdent(callback?: () => unknown): this {
    const steps = (this.#style._indentLevel ?? 0) - 1;
    return this.#set('_indentLevel', steps > 0 ? steps : undefined, callback);
  }

  /** Sets `_color`, or without a name clears it: from now on, or until `callback` returns, throws or first awaits. */
  color(name?: string, callback?: () => unknown): this;
  /** Clears `_color` until `callback` returns, throws or first awaits. */
  color(callback: () => unknown): this;
  color(name?: string | (() => unknown), callback?: () => unknown): this {
    if (isFunction(name)) return this.#set('_color', undefined, name);
    if (name !== undefined) check('the name of a color', name, STRING);
    return this.#set('_color', name as string | undefined, callback);
  }

  /** Microseconds since the Unix epoch. */
  now(): number {
    return now();
  }

  /** Resolves once all loggers have written what they were given. */
  flush(): Promise<void> {
    return this.#cologne.flush();
  }

  /** Flushes all loggers and lets them release their files and sockets. */
  close(): Promise<void> {
    return this.#cologne.close();
  }

  #write(level: Level | undefined, items: unknown[]): void {
    for (const item of items) {
      let record = item;
      try {
        record = this.buildLog(item, level);
      } catch {
        // An object in Cobalt's format that cannot be converted is logged as any other object is.
      }
      this.#cologne.log(record);
    }
  }

  #set<Key extends keyof Style>(key: Key, value: Style[Key], callback: (() => unknown) | undefined): this {
    if (callback !== undefined) check('the callback', callback, FUNCTION);
    const before = this.#style[key];
    this.#style[key] = value;
    if (!callback) return this;
    try {
      callback();
    } finally {
      this.#style[key] = before;
    }
    return this;
  }
}
