import { hash, levelColor } from '../../formatters/ansi.js';
import { drawMessage, drawSequence } from '../../formatters/drawing.js';
import { isReserved } from '../../record/header.js';
import type { LogRecord } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { ConsoleLogger, type ConsoleOptions } from './logger.js';

// Steps of this many degrees spread neighbouring numbers round the colour wheel.
const GOLDEN_ANGLE = 137;
const hue = (key: string) => `color:hsl(${(hash(key) * GOLDEN_ANGLE) % 360} 65% 45%)`;
// Not passed through %s, because a console reads directives again in what it has substituted.
const literal = (text: string) => text.replaceAll('%', '%%');

/** Shows a record with CSS colours, and its fields as an object to unfold. */
function show(record: LogRecord): unknown[] {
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

export class BrowserConsoleLogger extends ConsoleLogger {
  constructor(options: ConsoleOptions = {}) {
    super(options, { show });
  }
}
