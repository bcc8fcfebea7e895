import type { Formatter } from '../../record/types.js';
import { BOOLEAN, checkOptions, FORMATTER, hasMethod, integer } from '../../support/options.js';
import { destinationOf } from '../color.js';
import { NodeJsonFormatter } from '../encoder/json.js';
import { standardFormats } from './complaints.js';
import { DroppingOutput, type Pipe } from './dropping.js';
import { LineLogger, type Output, type Owner } from './output.js';
import { isUnderPm2 } from './pm2.js';
import { DESCRIPTORS, isTerminal, type StandardName, StandardSink } from './standard.js';
import { type Writable, WritableOutput } from './writable.js';
import { BATCH, Writer } from './writer.js';

export interface StreamOptions {
  /** Where the lines go. The logger never ends a stream. Default `'stdout'`. */
  stream?: 'stdout' | 'stderr' | Writable;
  /** Makes the text of each line. Default: the record's JSON form. */
  formatter?: Formatter;
  /** For stdout and stderr: whether a line is written before the call returns, or batched as File does. Default true. */
  sync?: boolean;
  /**
   * For stdout and stderr: whether a reader that is behind stops the process, or costs records. With `'drop'`,
   * `flush()` and the exit wait for as long as the reader takes data, and half a second more. Default `'wait'`.
   */
  whenFull?: 'wait' | 'drop';
  /** The unwritten bytes past which records are dropped and counted. Default 64 MiB, and 1 MiB with `'drop'`. */
  maxBuffer?: number;
}

const MEBIBYTE = 1024 * 1024;

/** Takes `process.stdout` and `process.stderr` for their names, so that they get the same promises. */
function nameOf(stream: StandardName | Writable): StandardName | Writable {
  const { _isStdio, fd } = stream as { _isStdio?: boolean; fd?: number };
  return _isStdio ? (fd === DESCRIPTORS.stdout ? 'stdout' : 'stderr') : stream;
}

function open(stream: StandardName | Writable, options: StreamOptions, owner: Owner): Output {
  const drops = options.whenFull === 'drop';
  const { sync = true, maxBuffer = (drops ? 1 : 64) * MEBIBYTE } = options;
  if (typeof stream !== 'string') return new WritableOutput(stream, owner, maxBuffer);
  const standard: Pipe & Writable = process[stream];
  const isReplaced = Object.hasOwn(standard, 'write');
  // pm2 takes every line at once, so there is nothing to drop.
  if (!drops || (isReplaced && isUnderPm2()))
    return new Writer(new StandardSink(stream), owner, sync ? 0 : BATCH);
  // A file has no handle, and neither has a worker's stream.
  const isPipe = standard._handle && !isReplaced;
  return new (isPipe ? DroppingOutput : WritableOutput)(standard, owner, maxBuffer);
}

/** Writes lines to stdout, stderr or any writable stream. */
export class StreamLogger extends LineLogger {
  constructor(options: StreamOptions = {}) {
    checkOptions('Loggers.Stream', options, {
      stream: {
        test: (value) => value === 'stdout' || value === 'stderr' || hasMethod(value, 'write'),
        accepts: '"stdout", "stderr" or a writable stream',
      },
      formatter: FORMATTER,
      sync: BOOLEAN,
      whenFull: { test: (value) => value === 'wait' || value === 'drop', accepts: '"wait" or "drop"' },
      maxBuffer: integer(1),
    });
    const { formatter } = options;
    const stream = nameOf(options.stream ?? 'stdout');
    super(
      formatter,
      () => destinationOf(typeof stream === 'string' ? isTerminal(stream) : stream.isTTY),
      (owner) => open(stream, options, owner),
    );
    const json = formatter ?? new NodeJsonFormatter();
    if (typeof stream === 'string') standardFormats[stream] = json instanceof NodeJsonFormatter && json;
  }
}
