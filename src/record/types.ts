import type { LogJson } from '../generated/log-json.js';

/** A record in memory. It is a snapshot that all loggers share: read it, never change it. */
export type LogRecord = { [Key in keyof LogJson]: Key extends '_timestamp' ? bigint : LogJson[Key] };

/** Takes records somewhere. A method may return a promise; what it throws or rejects goes to `onError`. */
export interface Logger {
  /** Handles each record on its own. */
  log(...records: LogRecord[]): unknown;
  /** Settles once every record given so far is written or reported as undelivered. */
  flush?(): unknown;
  /** Flushes, and releases what the logger holds. */
  close?(): unknown;
  /** Called by a multiplexer that takes the logger on. `report` is for failures that belong to no call. */
  attach?(report: (error: unknown) => void): void;
}

/** What a logger knows of the place that its text goes to. */
export interface Destination {
  /** Whether it shows colours. */
  color: boolean;
}

/** Turns a record into text, without a final line feed. */
export interface Formatter {
  /** Gives the text. Without a `destination`, it has no colours unless an option asks for them. */
  format(record: LogRecord, destination?: Destination): string;
}
