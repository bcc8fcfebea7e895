import { Cologne } from '../core/cologne.js';
import { createProvider, type Host, type Provider } from '../core/provider.js';
import { JsonFormatter } from '../formatters/json.js';
import { PrettyFormatter } from '../formatters/pretty.js';
import { SimpleFormatter } from '../formatters/simple.js';
import { TokenFormatter } from '../formatters/token.js';
import { PACKAGE_VERSION } from '../generated/constants.js';
import { shared } from '../support/global.js';

const Formatters = {
  Simple: SimpleFormatter,
  Token: TokenFormatter,
  Json: JsonFormatter,
  Pretty: PrettyFormatter,
};

export interface Assembled<Loggers> extends Provider {
  /** `Logger` and `Formatter` are version 1's names. */
  Cologne: typeof Cologne & { Logger: Loggers; Formatter: typeof Formatters };
  Loggers: Loggers;
  Formatters: typeof Formatters;
}

/** The package's main export: one for `import` and `require`. */
export function assemble<Loggers>(host: Host, Loggers: Loggers, platform: string): Assembled<Loggers> {
  shared('host', () => host);
  return shared(`${platform}@${PACKAGE_VERSION}`, () =>
    Object.assign(createProvider(host), {
      Cologne: Object.assign(Cologne, { Logger: Loggers, Formatter: Formatters }),
      Loggers,
      Formatters,
    }),
  );
}
