import type { Formatter } from '../../record/types.js';
import { BOOLEAN, checkOptions, FORMATTER, hasMethod, integer } from '../../support/options.js';
import { destinationOf } from '../color.js';
import { standardFormats } from './complaints.js';
import { NodeJsonFormatter } from './json.js';
import { LineLogger } from './output.js';
import { isTerminal, type StandardName, standardSink } from './standard.js';
import { type Writable, WritableOutput } from './writable.js';
import { BATCH, Writer } from './writer.js';

export interface StreamOptions {
  /** Default `'stdout'`. */
  stream?: 'stdout' | 'stderr' | Writable;
  /** Default: JSON lines. */
  formatter?: Formatter;
  /** For stdout and stderr: whether a line is written before the call returns. Default true. */
  sync?: boolean;
  /** For other streams: the unwritten bytes past which records are dropped and counted. Default 64 MiB. */
  maxBuffer?: number;
}

/** Takes `process.stdout` and `process.stderr` for their names, so that they get the same promises. */
function nameOf(stream: StandardName | Writable): StandardName | Writable {
  const { _isStdio, fd } = stream as { _isStdio?: boolean; fd?: number };
  return _isStdio ? (fd === 1 ? 'stdout' : 'stderr') : stream;
}

/** Writes lines to stdout, stderr or any writable stream. */
export class StreamLogger extends LineLogger {
  constructor(options: StreamOptions = {}) {
    checkOptions('Loggers.Stream', options, {
      stream: [
        (value) => value === 'stdout' || value === 'stderr' || hasMethod(value, 'write'),
        '"stdout", "stderr" or a writable stream',
      ],
      formatter: FORMATTER,
      sync: BOOLEAN,
      maxBuffer: integer(1),
    });
    const { formatter, sync = true, maxBuffer = 64 * 1024 * 1024 } = options;
    const stream = nameOf(options.stream ?? 'stdout');
    super(
      formatter,
      () => destinationOf(typeof stream === 'string' ? isTerminal(stream) : stream.isTTY),
      (owner) =>
        typeof stream === 'string'
          ? new Writer(standardSink(stream), owner, sync ? 0 : BATCH)
          : new WritableOutput(stream, owner, maxBuffer),
    );
    const json = formatter ?? new NodeJsonFormatter();
    if (typeof stream === 'string') standardFormats[stream] = json instanceof NodeJsonFormatter && json;
  }
}
