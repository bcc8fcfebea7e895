import type { Provider } from '../../core/provider.js';
import { defaultProvider, PROVIDER } from '../../platform/installed.js';
import { shared } from '../../support/global.js';
import { checkOptions } from '../../support/options.js';

export interface UncaughtOptions {
  /** Where the record goes. Default: the Cologne provider on `process.logging`, or else `cologne`. */
  provider?: Provider;
}

/**
 * Node replaces a rejected value that is no Error with an error that says only `#<Object>`. The value is in the event
 * `unhandledRejection` just before, but a listener of that would keep the process from crashing. So `emit` is watched.
 */
function watchRejections(): (error: unknown) => unknown {
  let unhandled: { reason: unknown } | undefined;
  const emit = process.emit as (...args: unknown[]) => boolean;
  // In strict mode the event comes after the crash, so it would be taken for that of the next rejection.
  if (
    !/--unhandled[-_]rejections[= ]strict/.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`)
  ) {
    process.emit = function (this: unknown, ...args: unknown[]) {
      const isHandled = emit.apply(this, args);
      const [event, reason] = args;
      if (event === 'unhandledRejection') unhandled = isHandled ? undefined : { reason };
      return isHandled;
    } as typeof process.emit;
  }
  return (error) => {
    const rejection = unhandled;
    unhandled = undefined;
    const isStandIn = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_UNHANDLED_REJECTION';
    return rejection && isStandIn ? rejection.reason : error;
  };
}

/** One listener serves all calls, so set-up that runs again gives no second record. */
function createMonitor() {
  const calls = new Set<UncaughtOptions>();
  const rejectedValue = watchRejections();
  const listener = (thrown: unknown, origin: string) => {
    const isRejection = origin === 'unhandledRejection';
    const error = isRejection ? rejectedValue(thrown) : thrown;
    const message = isRejection ? 'unhandled rejection: %error' : 'uncaught exception: %error';
    for (const provider of new Set([...calls].map((call) => call.provider ?? defaultProvider()))) {
      provider('process').crit(message, { error: error === undefined ? 'undefined' : error });
      void provider.flush();
    }
  };
  return { calls, listener };
}

/**
 * Logs an uncaught exception or unhandled rejection at level crit, under the name `process`. It only watches:
 * Node still prints the error and exits with its own code. Returns a function that undoes it.
 */
export function logUncaught(options: UncaughtOptions = {}): () => void {
  checkOptions('logUncaught', options, { provider: PROVIDER });
  const { calls, listener } = shared('uncaught', createMonitor);
  const call = { ...options };
  calls.add(call);
  process.off('uncaughtExceptionMonitor', listener).on('uncaughtExceptionMonitor', listener);
  return () => {
    calls.delete(call);
    if (calls.size === 0) process.off('uncaughtExceptionMonitor', listener);
  };
}
