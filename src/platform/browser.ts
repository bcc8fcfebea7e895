import { JsonFormatter } from '../formatters/json.js';
import { assemble } from './assemble.js';
import { webHost, webLoggers } from './web.js';

export const cologne = assemble('browser', webHost, webLoggers, JsonFormatter);
