import type { CologneOptions } from '../../core/cologne.js';
import { Cologne } from '../../core/cologne.js';
import type { Level } from '../../generated/log-json.js';
import { now } from '../../record/clock.js';
import { isRecord } from '../../record/header.js';
import { DEBUG, type LevelLike } from '../../record/levels.js';
import type { Logger, LogRecord } from '../../record/types.js';
import type { Fields } from '../../support/kinds.js';
import { check, FUNCTION, integer, isFunction, OBJECT, STRING } from '../../support/options.js';
import { currentFields } from './legacy.js';

/** What `indent`, `outdent` and `color` change. It goes into records as it is. */
interface Style {
  _indentLevel?: number | undefined;
  _color?: string | undefined;
}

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

  constructor(options: CologneOptions = {}) {
    check('the options of Cobalt.Console', options, OBJECT);
    this.#cologne = new Cologne({ ...options, from: options.from ?? 'Generic Cobalt Logger' });
  }

  get from(): string {
    return this.#cologne.from;
  }

  set from(name: string) {
    check('"from" of Cobalt.Console', name, STRING);
    this.#cologne.from = name;
  }

  addLogger(logger: Logger, options?: { level?: LevelLike }): void {
    this.#cologne.addLogger(logger, options);
  }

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

  buildSeparator(): LogRecord {
    return this.extendLog({ _separator: true });
  }

  /** Logs items at level debug. A record keeps its level, so a Console is itself a logger. */
  log(...items: unknown[]): void {
    this.#write(undefined, items);
  }

  info(...items: unknown[]): void {
    this.#write(6, items);
  }

  notice(...items: unknown[]): void {
    this.#write(5, items);
  }

  warn(...items: unknown[]): void {
    this.#write(4, items);
  }

  error(...items: unknown[]): void {
    this.#write(3, items);
  }

  separator(): this {
    this.log(this.buildSeparator());
    return this;
  }

  /** Logs an empty message `lines` times. */
  space(lines = 1): this {
    check('the lines of space', lines, integer(0, 10_000));
    for (let line = 0; line < lines; line++) this.log('');
    return this;
  }

  /** Indents by one more step: from now on, or while `callback` runs. */
  indent(callback?: () => unknown): this {
    return this.#set('_indentLevel', (this.#style._indentLevel ?? 0) + 1, callback);
  }

  /** Indents by one step less: from now on, or while `callback` runs. */
  outdent(callback?: () => unknown): this {
    const steps = (this.#style._indentLevel ?? 0) - 1;
    return this.#set('_indentLevel', steps > 0 ? steps : undefined, callback);
  }

  /** Sets the colour, or without a name clears it: from now on, or while `callback` runs. */
  color(name?: string, callback?: () => unknown): this;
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

  flush(): Promise<void> {
    return this.#cologne.flush();
  }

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
