import { type Fields, isPlain } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { olderFormatOf } from '../../validate/older.js';

/** What an envelope held: text, which ends with a line feed unless its line goes on in a later envelope. */
export interface Contents {
  name: string;
  texts: string[];
  stream?: string;
}

const asLine = (value: unknown) =>
  `${(isString(value) ? value : JSON.stringify(value ?? '')).replace(/\r?\n$/, '')}\n`;
const hasAny = (value: Fields, ...keys: string[]) => keys.some((key) => key in value);

function fromJournal({ MESSAGE, CONTAINER_PARTIAL_MESSAGE, PRIORITY }: Fields): Contents {
  // It gives the bytes of a message that it does not take for printable.
  const text = Array.isArray(MESSAGE) ? Buffer.from(MESSAGE).toString() : `${MESSAGE}`;
  return {
    name: 'journald',
    texts: [CONTAINER_PARTIAL_MESSAGE === 'true' ? text : asLine(text)],
    stream: `${PRIORITY}`,
  };
}

const messageOfRow = (row: unknown) =>
  [row].flat().find((cell) => (cell as Fields | null)?.field === '@message') as Fields | undefined;

const EXPORT_KEY = /^(searchedLogStreams|next(Forward|Backward)Token|logGroup|statistics)$/;

function fromCloudWatch(value: Fields): unknown[] | undefined {
  // Where a list is empty, only the keys beside it show that this is an export.
  const isExport = (list: unknown): list is unknown[] =>
    Array.isArray(list) && (list.length > 0 || Object.keys(value).some((key) => EXPORT_KEY.test(key)));
  const events = value.events ?? value.logEvents;
  if (
    isExport(events) &&
    events.every((event) => isPlain(event) && hasAny(event, 'message') && hasAny(event, 'timestamp'))
  )
    return events.map((event) => (event as Fields).message);
  if (isExport(value.results) && 'status' in value && value.results.every(messageOfRow))
    return value.results.map((row) => messageOfRow(row)?.value);
  if ('@message' in value && hasAny(value, '@timestamp', '@ptr')) return [value['@message']];
  return 'message' in value && hasAny(value, 'ingestionTime', 'logStreamName') ? [value.message] : undefined;
}

/** Opens a value that is some tool's wrapper around a program's output. */
export function open(value: unknown): Contents | undefined {
  if (isString(value)) return { name: 'quoted lines', texts: [asLine(value)] };
  // A record may have fields that are named like a wrapper's.
  if (!isPlain(value) || '_cologneLog' in value || olderFormatOf(value)) return undefined;
  if (isString(value.log) && isString(value.stream)) {
    return { name: "Docker's json-file", texts: [value.log], stream: value.stream };
  }
  if (value.MESSAGE != null && hasAny(value, '__CURSOR', '__REALTIME_TIMESTAMP')) return fromJournal(value);
  if ('app_name' in value && 'process_id' in value && isString(value.message))
    return { name: 'pm2', texts: [asLine(value.message)] };
  if (hasAny(value, 'insertId', 'logName') && hasAny(value, 'textPayload', 'jsonPayload')) {
    const { textPayload, jsonPayload, severity, timestamp, labels } = value;
    // Google moves these out of a line in its dialect.
    const isStripped = isPlain(jsonPayload) && !isLogValue(jsonPayload) && 'message' in jsonPayload;
    const header = isStripped && { severity, time: timestamp, 'logging.googleapis.com/labels': labels };
    return {
      name: 'Google Cloud',
      texts: [asLine(textPayload ?? { ...header, ...(jsonPayload as Fields) })],
    };
  }
  const messages = fromCloudWatch(value);
  return messages && { name: 'CloudWatch', texts: messages.map(asLine) };
}

/** Whether a value is a record in any format, or an envelope. */
export const isLogValue = (value: unknown): boolean =>
  isPlain(value) && ('_cologneLog' in value || Boolean(olderFormatOf(value) ?? open(value)));
