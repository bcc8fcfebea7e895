import type { Provider } from '../core/provider.js';
import type { Logger } from '../record/types.js';

/** Whether any logger is left, given that no level rule is in the way. */
const hasLoggers = (provider: Provider) => provider('cologne:testing').enabled(0);

/** A provider that nobody configures writes as the default logger does, and is itself a logger. */
function createDefaultOutput(provider: Provider): Logger {
  const output = provider.create();
  output.setLevel('debug');
  return output;
}

/**
 * Gives `collector` every record of a Cologne provider, also those of log functions that exist already.
 * Returns the function that undoes it.
 *
 * A provider drops its default logger for good when it gets another. `defaults` holds what was put in its place.
 */
export function tap(provider: Provider, collector: Logger, defaults: WeakMap<Provider, Logger>): () => void {
  provider.setLevel('debug');
  const wasHeard = hasLoggers(provider);
  const earlierDefault = defaults.get(provider);
  if (earlierDefault) provider.removeLogger(earlierDefault);
  provider.addLogger(collector);
  provider.removeLogger(collector);
  const wasUnconfigured = wasHeard && !hasLoggers(provider);
  provider.addLogger(collector);

  return () => {
    provider.removeLogger(collector);
    provider.setLevel('debug');
    if (wasUnconfigured && !hasLoggers(provider)) {
      const output = earlierDefault ?? createDefaultOutput(provider);
      defaults.set(provider, output);
      provider.addLogger(output);
    }
    provider.setLevel();
  };
}
