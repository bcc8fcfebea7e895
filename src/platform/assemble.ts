import { Cologne } from '../core/cologne.js';
import { type CurrentProvider, createProvider, type Host } from '../core/provider.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { SimpleFormatter } from '../formatters/simple.js';
import { TokenFormatter } from '../formatters/token.js';
import { PACKAGE_VERSION } from '../generated/constants.js';
import { shared } from '../support/global.js';

const formattersWith = <Json>(Json: Json) => ({
  /** One line of plain text: the time, the level, the name and the message. */
  Simple: SimpleFormatter,
  /** Fills a template of your own from each record. */
  Token: TokenFormatter,
  /** One line of JSON, in the record format or the dialect of a log service. */
  Json,
  /** Aligned and coloured text for people. */
  Pretty: PrettyFormatter,
});

type Formatters<Json> = ReturnType<typeof formattersWith<Json>>;

export interface Assembled<Loggers, Json> extends CurrentProvider {
  /** A multiplexer to call directly. Its members `Logger` and `Formatter` are version 1's names. */
  Cologne: typeof Cologne & { Logger: Loggers; Formatter: Formatters<Json> };
  /** The classes that take records somewhere. */
  Loggers: Loggers;
  /** The classes that turn a record into text. */
  Formatters: Formatters<Json>;
}

/** The package's main export: one for `import` and `require`. */
export function assemble<Loggers, Json>(
  platform: string,
  host: Host,
  Loggers: Loggers,
  Json: Json,
): Assembled<Loggers, Json> {
  const Formatters = formattersWith(Json);
  return shared(`${platform}@${PACKAGE_VERSION}`, () =>
    Object.assign(createProvider(host), {
      Cologne: Object.assign(Cologne, { Logger: Loggers, Formatter: Formatters }),
      Loggers,
      Formatters,
    }),
  );
}
