// A provider over winston that meets the level Calls.
import winston from 'winston';
import { providerOver } from './calls.mjs';

export const logger = winston.createLogger({ transports: [new winston.transports.Console()] });
const LEVELS = ['error', 'error', 'error', 'error', 'warn', 'info', 'info', 'debug'];

export default providerOver({
  isEnabled: (level) => logger.isLevelEnabled(LEVELS[level]),
  write: ({ level, name, message, fields, error }) =>
    logger.log({ ...fields, ...(error && { stack: error.stack }), name, level: LEVELS[level], message }),
});

/** For the conformance kit, which takes this file as its adapter too. */
export const setup = () => {};
export function setLevel(_provider, level) {
  logger.level = LEVELS[level];
}
