import { ansi, levelColor, paint } from '../../formatters/ansi.js';
import { drawMessage } from '../../formatters/drawing.js';
import { TokenFormatter } from '../../formatters/token.js';
import { toDate } from '../../record/clock.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { BOOLEAN, checkOptions, integer, isString, STRING } from '../../support/options.js';

/** The `formatterOpts` of `Cobalt.Formatter.Token`. */
export interface TokenOptions {
  /** The line, in which each token is a key of the record. Default `{{message}}`. */
  formatString?: string;
  /** Finds the tokens; its first group is a token's name. Default `/{{(.*?)}}/g`. */
  replaceRule?: RegExp | string;
  /** Whether `{{_timestamp}}` is an ISO date or milliseconds with a fraction. Default true. */
  isoDate?: boolean;
  /** How many characters a separator has. Default 60. */
  separatorLength?: number;
  /** What a separator is drawn with. Default `=`. */
  separatorType?: string;
  /** Colours the line by its `_color`, or else by its level. Default false. */
  ansiColor?: boolean;
}

const MAX_SEPARATOR_LENGTH = 10_000;

const templateOf = ({ formatString, replaceRule, isoDate }: TokenOptions) =>
  new TokenFormatter({ formatString, replaceRule, isoDate });

/** Token gets its options anew with each record, so a logger has them checked once, beforehand. */
export function checkTokenOptions(options: TokenOptions): void {
  checkOptions('Cobalt.Formatter.Token', options, {
    formatString: STRING,
    replaceRule: {
      test: (value) => value instanceof RegExp || isString(value),
      accepts: 'a regular expression',
    },
    isoDate: BOOLEAN,
    separatorLength: integer(0, MAX_SEPARATOR_LENGTH),
    separatorType: {
      test: (value) => isString(value) && value !== '',
      accepts: 'a string that is not empty',
    },
    ansiColor: BOOLEAN,
  });
  templateOf(options);
}

function tokenText(record: LogRecord, options: TokenOptions): string {
  const { separatorLength = 60, separatorType = '=', isoDate = true } = options;
  if (record._separator) {
    const rule = [...separatorType.repeat(separatorLength)].slice(0, separatorLength).join('');
    return drawMessage({ ...record, _separator: false }, false, rule);
  }
  if (isoDate) return templateOf(options).format(record);
  // Whole microseconds fit a number exactly; nanoseconds do not.
  const microseconds = Number(record._timestamp / 1000n);
  const milliseconds = microseconds / 1000;
  return templateOf(options).format({ ...record, _timestamp: milliseconds as never });
}

export const Token = {
  /** Fills the format string with the record's values. A separator takes the whole line. */
  format(record: LogRecord, options: TokenOptions = {}): string {
    const color = record._color && ansi(record._color) ? record._color : levelColor(record._level);
    return paint(options.ansiColor && color, tokenText(record, options));
  },
};

export const Simple = {
  /** Gives a line such as `[2015-01-09T16:02:23.102Z][INFO] Generic Cobalt Logger : hello world`. */
  format(record: LogRecord): string {
    const head = `[${toDate(record._timestamp).toISOString()}][${record._levelString.toUpperCase()}]`;
    return `${head} ${escapeControls(record._from)} : ${drawMessage(record, false)}`;
  },
};
