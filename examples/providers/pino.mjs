// A provider over pino that meets the level Calls.
import pino from 'pino';
import { providerOver } from './calls.mjs';

export const logger = pino({ base: undefined }, pino.destination({ sync: true }));
const LEVELS = ['fatal', 'fatal', 'fatal', 'error', 'warn', 'info', 'info', 'debug'];

export default providerOver({
  isEnabled: (level) => logger.isLevelEnabled(LEVELS[level]),
  write: ({ level, name, message, fields, error }) =>
    logger[LEVELS[level]]({ ...fields, name, ...(error && { err: error }) }, message),
});

/** For the conformance kit, which takes this file as its adapter too. */
export const setup = () => {};
export function setLevel(_provider, level) {
  logger.level = LEVELS[level];
}
