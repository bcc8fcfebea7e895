export { captureConsole } from '../extras/bridges/console.js';
export { captureDebug } from '../extras/bridges/debug.js';
export { toPino } from '../extras/bridges/pino.js';
export { captureProcLog } from '../extras/bridges/proc-log.js';
export { captureWarnings } from '../extras/bridges/warnings.js';
export { toWinston } from '../extras/bridges/winston.js';
