import { Cologne } from '../core/cologne.js';
import { type CurrentProvider, createProvider, type Host } from '../core/provider.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { SimpleFormatter } from '../formatters/simple.js';
import { TokenFormatter } from '../formatters/token.js';
import { PACKAGE_VERSION } from '../generated/constants.js';
import { shared } from '../support/global.js';

const formattersWith = <Json>(Json: Json) => ({
  Simple: SimpleFormatter,
  Token: TokenFormatter,
  Json,
  Pretty: PrettyFormatter,
});

type Formatters<Json> = ReturnType<typeof formattersWith<Json>>;

export interface Assembled<Loggers, Json> extends CurrentProvider {
  /** `Logger` and `Formatter` are version 1's names. */
  Cologne: typeof Cologne & { Logger: Loggers; Formatter: Formatters<Json> };
  Loggers: Loggers;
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
