import { newRecord } from './header.js';
import { WARNING } from './levels.js';
import type { LogRecord } from './types.js';

/** The record that stands in a log where `lost` records should have. */
export const lossRecord = (lost: number, reason: string): LogRecord => ({
  ...newRecord('cologne', WARNING, `${lost} record${lost === 1 ? ' was' : 's were'} lost: ${reason}`),
  lost,
});
