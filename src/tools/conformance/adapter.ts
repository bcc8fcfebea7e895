import type { Provider } from '../../core/provider.js';
import { isCologne } from '../../core/recognize.js';
import { attempt } from '../../support/kinds.js';
import { hasMethod } from '../../support/options.js';
import type { Adapter } from './types.js';

const cologneStyle: Adapter<Provider> = {
  setup: (provider, write) => provider.configure({ loggers: [{ log: write }] }),
  setLevel: (provider, level) => provider.setLevel(level),
  flush: (provider) => provider.flush(),
  isValid: async (_provider, line) =>
    (await import('../validate/validate.js')).isValid(
      attempt(() => JSON.parse(line)),
      { form: 'json' },
    ),
};

const logrefStyle: Adapter<{ stdout?(): unknown }> = {
  setup: (provider) => hasMethod(provider, 'stdout') && provider.stdout?.(),
};

/** The adapter for a provider that came without one. A provider of neither style is left to print. */
export const guessAdapter = (provider: unknown): Adapter<unknown> =>
  isCologne(provider) ? cologneStyle : logrefStyle;
