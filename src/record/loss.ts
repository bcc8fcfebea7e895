import { isError } from '../support/kinds.js';
import { type Report, reportOnce } from '../support/report.js';
import { newRecord } from './header.js';
import { WARNING } from './levels.js';
import type { LogRecord } from './types.js';

/** The record that stands in a log where `lost` records should have. */
export const lossRecord = (lost: number, reason: string): LogRecord =>
  Object.assign(
    newRecord('cologne', WARNING, `${lost} record${lost === 1 ? ' was' : 's were'} lost: ${reason}`),
    { lost },
  );

/** Word of a loss for `onError`, where the log itself cannot take it. */
export const lossError = (dropped: number, reason: string): Error =>
  Object.assign(new Error(lossRecord(dropped, reason).message), { dropped });

/** Where a logger's failures go without an `onError`. Each count of `dropped` records is told, not just the first. */
export const reportLosses = (): Report =>
  reportOnce('a logger', (error) => isError(error) && (error as { dropped?: number }).dropped);
