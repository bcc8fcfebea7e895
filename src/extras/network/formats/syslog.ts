import { toDate } from '../../../record/clock.js';
import type { LogRecord } from '../../../record/types.js';
import { escapeControls } from '../../../support/escape.js';
import { flatten, type Naming } from './fields.js';
import { isAscii } from './size.js';

/** In the order of their numbers in RFC 5424. */
export const FACILITIES = [
  ...(['kern', 'user', 'mail', 'daemon', 'auth', 'syslog', 'lpr', 'news'] as const),
  ...(['uucp', 'cron', 'authpriv', 'ftp', 'ntp', 'audit', 'alert', 'clock'] as const),
  ...(['local0', 'local1', 'local2', 'local3', 'local4', 'local5', 'local6', 'local7'] as const),
] as const;

/** What all messages of one logger share. */
export interface Origin {
  facility: number;
  hostname: string;
  appName: string;
  pid: number;
  sdId: string;
}

// RFC 5424 lets a name hold a backslash, but receivers that look for the closing bracket take it for an escape.
const NAMING: Naming = { forbidden: /[^!-~]|["=\]\\]/gu, length: 32, reserved: new Set(['logger']) };

const headerField = (text: string, length: number) => text.replace(/[^!-~]/gu, '_').slice(0, length) || '-';

const parameter = (name: string, value: string | number) =>
  ` ${name}="${escapeControls(`${value}`).replace(/["\\\]]/g, '\\$&')}"`;

function timeOf(timestamp: bigint): string {
  const micros = `${(timestamp / 1000n) % 1_000_000n}`.padStart(6, '0');
  return `${toDate(timestamp).toISOString().slice(0, 20)}${micros}Z`;
}

/** Returns a function that writes records as RFC 5424 messages, each on one line. */
export function syslogFormat({
  facility,
  hostname,
  appName,
  pid,
  sdId,
}: Origin): (record: LogRecord) => string {
  const sender = `${headerField(hostname, 255)} ${headerField(appName, 48)} ${pid}`;
  return (record) => {
    const priority = facility * 8 + record._level;
    const header = `<${priority}>1 ${timeOf(record._timestamp)} ${sender} ${headerField(record._from, 32)}`;
    let data = sdId + parameter('logger', record._from);
    for (const [name, value] of flatten(record, NAMING)) data += parameter(name, value);
    const text = escapeControls(record.message);
    // The byte order mark declares UTF-8. Many receivers keep it in the text, so ASCII goes without.
    return `${header} [${data}]${text && ` ${isAscii(text) ? '' : '\ufeff'}${text}`}`;
  };
}
