import { hash, levelColor } from '../../formatters/ansi.js';
import { drawMessage, drawSequence } from '../../formatters/drawing.js';
import { isReserved } from '../../record/header.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { ConsoleLogger } from './logger.js';

const hue = (key: string) => `color:hsl(${(hash(key) * 137) % 360} 65% 45%)`;
// Not passed through %s, because a console reads directives again in what it has substituted.
const literal = (text: string) => text.replaceAll('%', '%%');

/** Shows a record with CSS colours, and its fields as an object to unfold. */
export class BrowserConsoleLogger extends ConsoleLogger {
  show(record: LogRecord): unknown[] {
    const { _from, _sequence, _color = '' } = record;
    const fields = Object.entries(record).filter(([key]) => !isReserved(key) || key === '_caller');
    const parts = [
      `${record._levelString.toUpperCase()} `,
      `${escapeControls(_from)} `,
      _sequence ? `${drawSequence(_sequence)} ` : '',
      drawMessage(record, false),
    ];
    return [
      `%c${parts.map(literal).join('%c')}`,
      `color:${levelColor(record._level).replace('yellow', 'darkorange').replace('blue', 'dodgerblue')}`,
      hue(_from),
      hue(_sequence?.id ?? ''),
      /^#?\w+$/.test(_color) ? `color:${_color}` : '',
      ...(fields.length > 0 ? [Object.fromEntries(fields)] : []),
    ];
  }
}
