import { toDate } from '../../record/clock.js';
import { isErrorFields } from '../../record/text.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { shared } from '../../support/global.js';
import type { Fields } from '../../support/kinds.js';
import { check, hasMethod, isObject } from '../../support/options.js';
import { asOutput } from './output.js';
import { addFree, copyFields, levelNames, nameField, type OutwardOptions, oneBridge } from './outward.js';

/** What `winston.createLogger()` or its `child()` gives, or `winston` itself for its default logger. */
export interface WinstonLogger {
  child(metadata: object): unknown;
}

interface Buffered {
  writableLength?: number;
  readableLength?: number;
}

interface Transport extends Buffered {
  name?: string;
  log(info: unknown, callback: unknown): unknown;
  // The File transport calls back before it has written, and holds the text in these.
  _stream?: Buffered;
  _dest?: Buffered;
  // winston-daily-rotate-file hides its file behind this, which passes both arguments on.
  logStream?: { write(text: string, callback: () => void): unknown };
}

interface Winston extends Buffered {
  levels: Record<string, number>;
  defaultMeta: object | null;
  transports: Transport[];
  writable: boolean;
  log(info: Fields): unknown;
  write(info: Fields): unknown;
}

// winston reads the last three as instructions: it formats the message with `splat`, and gives the others to its handlers.
const OWN_KEYS = ['level', 'message', 'timestamp', 'splat', 'exception', 'rejection'];
const FLUSH_SECONDS = 10;
const POLL_MS = 2;

/** The keys that a child adds. They are in a closure, and show only in what it hands to the root logger. */
function childKeys(logger: Winston): string[] {
  let root = logger;
  while (!Object.hasOwn(root, 'levels')) root = Object.getPrototypeOf(root);
  if (root === logger) return [];
  let keys: string[] = [];
  const own = Object.getOwnPropertyDescriptor(root, 'write');
  root.write = (info) => {
    keys = Object.keys(info);
  };
  try {
    logger.write({});
  } finally {
    if (own) Object.defineProperty(root, 'write', own);
    else Reflect.deleteProperty(root, 'write');
  }
  return keys;
}

/**
 * Makes all that the transports print count as output. Marking our own calls is not enough: behind a slow
 * transport, winston hands a record on in the async context of an earlier one.
 */
function markTransports({ transports }: Winston): void {
  const marked = shared('transports', () => new WeakSet<Transport>());
  for (const transport of transports) {
    if (marked.has(transport) || !hasMethod(transport, 'log')) continue;
    marked.add(transport);
    const { log } = transport;
    transport.log = (info, callback) => asOutput(() => log.call(transport, info, callback));
  }
}

/** winston has no flush, and no event for having caught up. */
async function drain(logger: Winston): Promise<void> {
  const holds = (stream?: Buffered) => stream?.writableLength || stream?.readableLength;
  const isBusy = (transport: Transport) =>
    [logger, transport, transport._stream, transport._dest].some(holds);
  const deadline = performance.now() + FLUSH_SECONDS * 1000;
  const until = async (isDone: () => boolean) => {
    while (!isDone()) {
      if (performance.now() > deadline)
        throw new Error(`winston still holds unwritten records after ${FLUSH_SECONDS} seconds`);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  };
  await until(() => !logger.transports.some(isBusy));
  const rotating = logger.transports.filter(({ name }) => name === 'dailyRotateFile');
  let written = 0;
  if (logger.writable) {
    for (const { logStream } of rotating) logStream?.write('', () => written++);
    await until(() => written === rotating.length);
  }
}

/**
 * A logger that writes each record through the application's winston 3 logger. The same winston logger and options
 * give the same result, so adding it again changes nothing.
 *
 * The record's time is `timestamp`, an ISO date, unless `format.timestamp({ format })` replaces it. An error's stack is
 * also the key `stack`. A field gets `_` appended if its key is `level`, `timestamp`, `splat`, `exception`, `rejection`,
 * or one of `defaultMeta` or of a child. A format that sets a key, as `label` and `ms` do, overwrites such a field.
 *
 * `flush()` waits up to 10 seconds for winston's own transports and winston-daily-rotate-file. Each transport's `log`
 * is wrapped once, so that no capture takes its output for a new line.
 */
export function toWinston(given: WinstonLogger, options: OutwardOptions = {}): Logger {
  const logger = (hasMethod(given, 'createLogger') ? given.child({}) : given) as Winston;
  check('the first argument of toWinston', logger, {
    test: (value) => isObject(value) && isObject(value.levels) && Array.isArray(value.transports),
    accepts: 'a winston logger, such as winston.createLogger() gives',
  });
  const levels = levelNames('toWinston', options, Object.keys(logger.levels));
  markTransports(logger);
  return oneBridge(given, options, () => bridgeTo(logger, levels, options));
}

function bridgeTo(logger: Winston, levels: string[], options: OutwardOptions): Logger {
  const fixedKeys = [...OWN_KEYS, ...childKeys(logger)];

  const write = (record: LogRecord) => {
    // winston would emit an error, which ends a process that does not listen for it.
    if (!logger.writable) throw new Error('the winston logger has ended');
    markTransports(logger);
    const taken = [...fixedKeys, ...Object.keys(logger.defaultMeta ?? {})];
    const info = nameField(record, options, taken);
    // Where winston's formats look for the stack of an error.
    if (isErrorFields(record.error)) addFree(info, { stack: record.error.stack }, taken);
    logger.log({
      level: levels[record._level],
      message: record.message,
      timestamp: toDate(record._timestamp).toISOString(),
      ...addFree(info, copyFields(record), taken),
    });
  };

  return {
    log(...records) {
      for (const record of records) asOutput(() => write(record));
    },
    flush: () => drain(logger),
  };
}
