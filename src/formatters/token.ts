import { toDate } from '../record/clock.js';
import { textOf } from '../record/text.js';
import type { Destination, Formatter, LogRecord } from '../record/types.js';
import { escapeControls } from '../support/escape.js';
import { attempt } from '../support/kinds.js';
import { BOOLEAN, checkOptions, isObject, isString, STRING } from '../support/options.js';
import { ansi, levelColor } from './ansi.js';
import { drawMessage } from './drawing.js';

export interface TokenOptions {
  /** The text to fill. A token names a field, as `{{user.id}}`, or an ANSI code, as `{{_ansi:red}}`. Default `{{message}}`. */
  formatString?: string;
  /** Finds the tokens; its first group is a token's name. Default `/{{(.*?)}}/g`. */
  replaceRule?: RegExp | string;
  /** Whether `{{_timestamp}}` is an ISO date or nanoseconds. Default true. */
  isoDate?: boolean;
}

const hasGroup = (rule: unknown) =>
  (rule instanceof RegExp || isString(rule)) &&
  attempt(() => {
    const { source, flags } = new RegExp(rule);
    return new RegExp(`${source}|`, flags).exec('')?.length !== 1;
  });

const own = (holder: unknown, key: string) =>
  isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;

/** Fills a format string with a record's values and ANSI codes. An unknown token stays as typed. */
export class TokenFormatter implements Formatter {
  readonly #template: string;
  readonly #rule: RegExp;
  readonly #isoDate: boolean;

  constructor(options: TokenOptions = {}) {
    checkOptions('Formatters.Token', options, {
      formatString: STRING,
      replaceRule: { test: hasGroup, accepts: "a regular expression with a group for the token's name" },
      isoDate: BOOLEAN,
    });
    const rule = new RegExp(options.replaceRule ?? /{{(.*?)}}/);
    this.#template = options.formatString ?? '{{message}}';
    this.#rule = new RegExp(rule, rule.global ? rule.flags : `${rule.flags}g`);
    this.#isoDate = options.isoDate ?? true;
  }

  /** The format string, filled from the record. `destination` says whether the message may have its colour. */
  format(record: LogRecord, destination?: Destination): string {
    return this.#template.replace(this.#rule, (typed, token = '') => {
      if (token === 'message') return drawMessage(record, destination?.color);
      if (token === '_timestamp' && this.#isoDate) return toDate(record._timestamp).toISOString();
      if (token === '_ansi:_level') token = `_ansi:${levelColor(record._level)}`;
      if (token.startsWith('_ansi:')) return ansi(token.slice('_ansi:'.length)) ?? typed;
      const value = Object.hasOwn(record, token) ? record[token] : token.split('.').reduce(own, record);
      return value === undefined ? typed : escapeControls(textOf(value));
    });
  }
}
