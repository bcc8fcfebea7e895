import { toDate } from '../record/clock.js';
import { isReserved } from '../record/header.js';
import type { Destination, Formatter, LogRecord } from '../record/types.js';
import { BOOLEAN, checkOptions, integer } from '../support/options.js';
import { hash, levelColor, paint } from './ansi.js';
import { drawMessage, drawSequence, isPrintableAscii, linesOf, spelled } from './drawing.js';
import { inline, leafText, Tree } from './tree.js';

export interface PrettyOptions {
  /** Default: whether the logger writes to a terminal, as `NO_COLOR` and `FORCE_COLOR` allow. */
  colorize?: boolean;
  /** Where a field or a stack is cut. Default 20; `Infinity` never cuts. */
  maxLines?: number;
  /** The width of the name's column. A longer name moves its own message. Default 14. */
  nameWidth?: number;
  /** Shows the date before the local time. Default false. */
  date?: boolean;
}

// Of the 256 colours, those that read on dark and light backgrounds and are not an error's red.
const PALETTE = [32, 35, 37, 63, 69, 71, 99, 130, 133, 136, 166, 169];

// As a literal, its Unicode classes would add a millisecond to every program's start.
const MARK_OR_WIDE = String.raw`\p{M}|([\u2e80-\ud7a3\uff01-\uff60\p{Ideo}\p{EPres}])`;
/** The room for fields on a record's own line. */
const LINE_FIELDS_WIDTH = 100;

/** Pads by columns of a terminal, where combining marks take none, and CJK characters and emoji two. */
function pad(text: string, width: number): string {
  if (isPrintableAscii(text)) return text.padEnd(width);
  const columns = [...text.replace(new RegExp(MARK_OR_WIDE, 'gu'), '$1$1')].length;
  return text + ''.padEnd(width - columns);
}

const digits = (number: number, count = 2) => `${number}`.padStart(count, '0');

function localTime(moment: Date, withDate: boolean | undefined): string {
  const clock = `${digits(moment.getHours())}:${digits(moment.getMinutes())}:${digits(moment.getSeconds())}`;
  const date = withDate
    ? `${digits(moment.getFullYear(), 4)}-${digits(moment.getMonth() + 1)}-${digits(moment.getDate())} `
    : '';
  return `${date}${clock}.${digits(moment.getMilliseconds(), 3)}`;
}

const tint = (color: boolean | undefined, key: string, text: string) =>
  color ? `\x1b[38;5;${PALETTE[hash(key) % PALETTE.length]}m${text}\x1b[0m` : text;

/** For people: aligned columns, short fields on the line, and the rest below it behind a bar. */
export class PrettyFormatter implements Formatter {
  readonly #options: PrettyOptions;

  constructor(options: PrettyOptions = {}) {
    checkOptions('Formatters.Pretty', options, {
      colorize: BOOLEAN,
      maxLines: integer(0),
      nameWidth: integer(0, 200),
      date: BOOLEAN,
    });
    this.#options = { ...options };
  }

  /** The record as text for people. It may take several lines. */
  format(record: LogRecord, destination?: Destination): string {
    const { colorize: color = destination?.color, maxLines = 20, nameWidth = 14, date } = this.#options;
    const { _from, _sequence, _caller } = record;
    const gray = color && 'gray';
    // A terminal's plain blue is hard to read on black.
    const shade = levelColor(record._level).replace('blue', 'cyan');
    const tree = new Tree(maxLines, color, record.message);
    const [first, ...more] = linesOf(record.message);

    let line = `${paint(gray, localTime(toDate(record._timestamp), date))} `;
    line += `${paint(color && shade, record._levelString.toUpperCase().padEnd(7))} `;
    line += `${tint(color, _from, pad(spelled(_from), nameWidth))} `;
    if (_sequence) line += `${tint(color, _sequence.id, drawSequence(_sequence))} `;
    line += drawMessage(record, color, first);

    for (const each of more) tree.lines.push(spelled(each));
    tree.cut(0);
    let width = 0;
    for (const key of Object.keys(record)) {
      if (isReserved(key)) continue;
      const label = leafText(key);
      const short = inline(record[key]);
      if (short === undefined || width + label.length + short.length > LINE_FIELDS_WIDTH) {
        tree.field(label, record[key], short);
      } else {
        line += `${width ? ' ' : '  '}${paint(gray, `${label}=`)}${short}`;
        width += label.length + short.length + 2;
      }
    }
    if (_caller) line += paint(gray, `  (${spelled(_caller.file)}:${_caller.line})`);
    // The bar keeps a line of user text from passing for a record.
    return tree.lines.length > 0 ? [line, ...tree.lines].join(`\n    ${paint(gray, '│')} `) : line;
  }
}
