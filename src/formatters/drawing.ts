import type { SequenceHeader } from '../generated/log-json.js';
import type { Formatter, LogRecord } from '../record/types.js';
import { escapeControls } from '../support/escape.js';
import { paint } from './ansi.js';

const ARROWS = { start: '⇒', step: '·', success: '⇐', failure: '⇍', timeout: '⧖' };

export const isPrintableAscii = (text: string): boolean => !/[^ -~]/.test(text);

/** `escapeControls`, behind a test that is several times cheaper and that most texts pass. */
export const spelled = (text: string): string => (isPrintableAscii(text) ? text : escapeControls(text));

export const linesOf = (text: string): string[] => (text.includes('\n') ? text.split(/\r?\n/) : [text]);

/** The message as a text format shows it: indented, in its `_color`, or as a rule. */
export function drawMessage(record: LogRecord, color: boolean | undefined, text = record.message): string {
  const indent = '  '.repeat(Math.min(record._indentLevel ?? 0, 40));
  const body = record._separator ? (text ? `== ${text} ` : '').padEnd(60, '=') : text;
  return indent + paint(color && record._color, spelled(body));
}

export const drawSequence = ({ id, direction, elapsed }: SequenceHeader): string =>
  `[${escapeControls(id)} ${ARROWS[direction]} ${Math.round(elapsed)}ms]`;

/** logref's line: `[name] message`. */
export const logrefFormatter: Formatter = {
  format: (record) => `[${escapeControls(record._from)}] ${drawMessage(record, false)}`,
};
