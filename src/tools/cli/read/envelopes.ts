import { type Fields, isPlain } from '../../../support/kinds.js';
import { isString } from '../../../support/options.js';
import { olderFormatOf } from '../../validate/older.js';
import { fromUtf8 } from './decode.js';
import { type Fault, looksLikeRecord, REST } from './entry.js';
import { HIDDEN, untrimmed } from './journal.js';
import type { Piece } from './pieces.js';

/** What an envelope held. A text that lacks a final line feed has the `ending`; by default, that of a line. */
export interface Contents extends Pick<Piece, 'source' | 'ending'> {
  name: string;
  texts: string[];
  /** For an envelope that holds no output: why that is wrong, or that it is the tool's own news. */
  fault?: Fault;
}

const asText = (value: unknown) => (isString(value) ? value : JSON.stringify(value ?? ''));
const hasAny = (value: Fields, ...keys: string[]) => keys.some((key) => key in value);

function fromJournal(entry: Fields): Contents {
  const { MESSAGE, PRIORITY, CONTAINER_ID, CONTAINER_PARTIAL_MESSAGE, _STREAM_ID, _LINE_BREAK } = entry;
  const name = 'journald';
  if (MESSAGE === null) return { name, texts: [], fault: HIDDEN };
  // It gives the bytes of a message that it does not take for printable.
  const text = Array.isArray(MESSAGE) ? fromUtf8(Buffer.from(MESSAGE)) : asText(MESSAGE);
  const source = asText(_STREAM_ID ?? [CONTAINER_ID, PRIORITY]);
  // A line of exactly the greatest length is marked as cut too, and nothing follows it.
  if (_LINE_BREAK === 'line-max') return { name, texts: [untrimmed(text)], source, ending: 'unsure' };
  const ending = CONTAINER_PARTIAL_MESSAGE === 'true' ? 'partial' : undefined;
  return { name, texts: [text], source, ending };
}

/** pm2 wraps each chunk that it reads, and `pm2 logs --json` takes the line feeds out of it. */
function fromPm2({ message, process_id, type }: Fields): Contents | undefined {
  const name = 'pm2';
  if (type === 'process_event') return { name, texts: [], fault: REST };
  if (!isString(message) || process_id === undefined) return undefined;
  const ending = message.includes('\n') ? 'unsure' : 'dropped';
  return { name, texts: [message], source: asText([process_id, type]), ending };
}

export const GOOGLE = 'logging.googleapis.com/';

/** Google moves the keys of its dialect out of a line, and makes `textPayload` of a message that is left alone. */
function fromGoogle(entry: Fields): unknown {
  const { textPayload, labels } = entry;
  const isMessage = isString(textPayload) && isPlain(labels) && 'logger' in labels && textPayload[0] !== '{';
  const payload = isMessage ? { message: textPayload } : (textPayload ?? entry.jsonPayload);
  if (!isPlain(payload) || isLogValue(payload) || !('message' in payload)) return payload;
  return {
    severity: entry.severity,
    time: entry.timestamp,
    httpRequest: entry.httpRequest,
    [`${GOOGLE}labels`]: labels,
    [`${GOOGLE}trace`]: entry.trace,
    [`${GOOGLE}spanId`]: entry.spanId,
    [`${GOOGLE}trace_sampled`]: entry.traceSampled,
    [`${GOOGLE}sourceLocation`]: entry.sourceLocation,
    ...payload,
  };
}

/** The message of one event or row of CloudWatch, in the forms that need no export around them to be told. */
function messageOf(item: unknown): unknown {
  if (Array.isArray(item)) return messageOf(item.find((cell) => cell?.field === '@message'));
  if (!isPlain(item)) return undefined;
  if (item.field === '@message') return item.value;
  if ('@message' in item && hasAny(item, '@timestamp', '@ptr')) return item['@message'];
  return hasAny(item, 'ingestionTime', 'logStreamName') ? item.message : undefined;
}

const EXPORT_KEY = /^(searchedLogStreams|next(Forward|Backward)Token|logGroup|statistics)$/;

function fromCloudWatch(value: Fields): unknown[] | undefined {
  const own = messageOf(value);
  if (own !== undefined) return [own];
  for (const [key, list] of Object.entries(value)) {
    if (!Array.isArray(list)) continue;
    const isEvents = key === 'events' || key === 'logEvents';
    const messages = list.map(
      (item) => messageOf(item) ?? (isEvents && item?.timestamp ? item.message : undefined),
    );
    // An item without a message is passed on as it is, to be reported.
    if (messages.some(Boolean)) return messages.map((message, index) => message ?? list[index]);
    // Where a list is empty, only the keys beside it show that this is an export.
    const isEmpty = list.length === 0 && (isEvents || key === 'results');
    if (isEmpty && Object.keys(value).some((other) => EXPORT_KEY.test(other))) return [];
  }
  return undefined;
}

const LAMBDA_KEY = /^(timestamp|level|requestId|tenantId|message)$/;

/** Lambda wraps what goes through `console`. Around anything but a record, its wrapper is a record itself. */
function isLambdas(value: Fields): boolean {
  const { level, message, timestamp } = value;
  if (!isString(level) || !timestamp || !/^[A-Z]+$/.test(level)) return false;
  const holdsRecord = isString(message)
    ? message[0] === '{' && looksLikeRecord(message)
    : isLogValue(message);
  return holdsRecord && Object.keys(value).every((key) => LAMBDA_KEY.test(key));
}

/** Opens a value that is some tool's wrapper around a program's output. `json` is its text. */
export function open(value: unknown, json = ''): Contents | undefined {
  if (isString(value)) return { name: 'quoted lines', texts: [value] };
  // A record may have fields that are named like a wrapper's.
  if (!isPlain(value) || '_cologneLog' in value) return undefined;
  if (isLambdas(value)) return { name: 'Lambda', texts: [asText(value.message)] };
  if (olderFormatOf(value)) return undefined;
  if (isString(value.log) && isString(value.stream))
    return { name: "Docker's json-file", texts: [value.log], source: value.stream, ending: 'partial' };
  if ('MESSAGE' in value && hasAny(value, '__CURSOR', '__REALTIME_TIMESTAMP')) return fromJournal(value);
  const pm2 = 'app_name' in value && fromPm2(value);
  if (pm2) return pm2;
  if (hasAny(value, 'insertId', 'logName') && hasAny(value, 'textPayload', 'jsonPayload'))
    return { name: 'Google Cloud', texts: [asText(fromGoogle(value))] };
  if (isString(value.type) && value.type.startsWith('platform.') && 'record' in value)
    return { name: 'Lambda', texts: [], fault: REST };
  if (isString(value.message) && 'podName' in value && 'containerName' in value)
    return { name: 'stern', texts: [value.message] };
  if (/^(namespace,)?pod,container,message$/.test(Object.keys(value).join())) {
    // stern's extjson puts a line in as it is. Its text has the digits and the repeated keys that its value lacks.
    const line = isString(value.message) ? value.message : json.replace(/^.*?"message":|\}\s*$/gs, '').trim();
    return { name: 'stern', texts: [line] };
  }
  const messages = fromCloudWatch(value);
  return messages && { name: 'CloudWatch', texts: messages.map(asText) };
}

/** Whether a value is a record in any format, or an envelope. */
export const isLogValue = (value: unknown): boolean =>
  isPlain(value) && ('_cologneLog' in value || Boolean(olderFormatOf(value) ?? open(value)));
