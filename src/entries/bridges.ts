export { captureConsole } from '../bridges/console.js';
export { captureDebug } from '../bridges/debug.js';
export { toPino } from '../bridges/pino.js';
export { captureProcLog } from '../bridges/proc-log.js';
export { captureWarnings } from '../bridges/warnings.js';
export { toWinston } from '../bridges/winston.js';
