import { cologne } from '../platform/browser.js';

export default cologne;
export const { Cologne, Loggers, Formatters, spec, create, configure, addLogger, removeLogger, setLevel } =
  cologne;
export const { stdout, stderr, withContext, withLevel, withoutContext, log, flush, close } = cologne;
