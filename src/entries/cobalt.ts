import { CobaltConsole } from '../extras/cobalt/console.js';
import { Simple, Token } from '../extras/cobalt/formatters.js';
import { FileLogger, JsConsoleLogger, SocketLogger } from '../extras/cobalt/loggers.js';

/** Cobalt's API. It emits current records. */
export const Cobalt = {
  Console: CobaltConsole,
  Logger: { JsConsole: JsConsoleLogger, File: FileLogger, Socket: SocketLogger },
  Formatter: { Simple, Token },
};
