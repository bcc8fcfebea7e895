// A provider over the console that meets the level Calls.
import { providerOver } from './calls.mjs';

let threshold = 6;
const LEVELS = ['error', 'error', 'error', 'error', 'warn', 'info', 'info', 'debug'];

export default providerOver({
  isEnabled: (level) => level <= threshold,
  write({ level, name, message, fields, error }) {
    const details = [Object.keys(fields).length > 0 && fields, error].filter(Boolean);
    console[LEVELS[level]]('[%s] %s', name, message, ...details);
  },
});

/** For the conformance kit, which takes this file as its adapter too. */
export const setup = () => {};
export function setLevel(_provider, level) {
  threshold = level;
}
