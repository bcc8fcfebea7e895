import { Cologne } from './core/cologne.js';
import { createProvider, type Host, type Provider } from './core/provider.js';
import { JsonFormatter } from './formatters/json.js';
import { PrettyFormatter } from './formatters/pretty.js';
import { SimpleFormatter } from './formatters/simple.js';
import { TokenFormatter } from './formatters/token.js';
import { PACKAGE_VERSION } from './generated/constants.js';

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

/**
 * The package's main export. `import` and `require` load different files, and a bundle may hold both, so the
 * first to load leaves its result for the other under a global symbol.
 */
export function assemble<Loggers>(host: Host, Loggers: Loggers, platform: string): Assembled<Loggers> {
  const slots = globalThis as Record<symbol, Assembled<Loggers> | undefined>;
  const key = Symbol.for(`cologne@${PACKAGE_VERSION} ${platform}`);
  slots[key] ??= Object.assign(createProvider(host), {
    Cologne: Object.assign(Cologne, { Logger: Loggers, Formatter: Formatters }),
    Loggers,
    Formatters,
  });
  return slots[key];
}
