import { CobaltConsole } from '../extras/cobalt/console.js';
import { Simple, Token } from '../extras/cobalt/formatters.js';
import { FileLogger, JsConsoleLogger, SocketLogger } from '../extras/cobalt/loggers.js';

/** Cobalt's API. It emits current records. */
export const Cobalt = {
  /** Cobalt's multiplexer. Each argument of a logging method becomes a record of its own. */
  Console: CobaltConsole,
  /** Cobalt's loggers. Those of Cologne work in their place. */
  Logger: {
    /** Calls the console's method for each record's level. Without a `formatter`, the console gets the record. */
    JsConsole: JsConsoleLogger,
    /** Appends to `file`, a path or a stream, by default stdout. Without a `formatter`, it writes JSON lines. */
    File: FileLogger,
    /** Emits a `log` event with each record's JSON form, on a Socket.IO socket that the application owns. */
    Socket: SocketLogger,
  },
  /** Cobalt's formatters. They are objects, and get their options from the logger's `formatterOpts`. */
  Formatter: {
    /** Prints the time, the level, the name and the message. It has no options. */
    Simple,
    /** Prints a line of your own design, given as `formatString`. */
    Token,
  },
};
