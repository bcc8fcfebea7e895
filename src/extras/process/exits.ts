import { constants } from 'node:os';
import type { Provider } from '../../core/provider.js';
import { defaultProvider, PROVIDER } from '../../platform/installed.js';
import { runLastTasks } from '../../support/exit.js';
import { SIGNAL } from '../../support/global.js';
import { checkOptions, integer, MAX_DELAY } from '../../support/options.js';

/**
 * Logs an uncaught exception or unhandled rejection at level crit, under the name `process`. It only watches:
 * Node still prints the error and exits with its own code. Returns a function that undoes it.
 */
export function logUncaught(options: { provider?: Provider } = {}): () => void {
  checkOptions('logUncaught', options, { provider: PROVIDER });
  const listener = (error: unknown, origin: string) => {
    const provider = options.provider ?? defaultProvider();
    const what = origin === 'unhandledRejection' ? 'unhandled rejection' : 'uncaught exception';
    provider('process').crit(`${what}: %error`, { error: error === undefined ? 'undefined' : error });
    void provider.flush();
  };
  process.on('uncaughtExceptionMonitor', listener);
  return () => void process.off('uncaughtExceptionMonitor', listener);
}

export interface SignalOptions {
  provider?: Provider;
  /** Default SIGINT and SIGTERM. */
  signals?: NodeJS.Signals[];
  /** How many milliseconds the flush may take. Default 2,000. */
  timeout?: number;
}

/**
 * The listeners of signal-exit 3 and 4, which many packages load. Like ours, they end the process only when no
 * one else listens, so each would wait for the other.
 */
function bystanders(): number {
  const emitters = [
    Reflect.get(process, '__signal_exit_emitter__'),
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}

/**
 * Flushes when a signal comes, then raises it again so that the process dies of it. Where the application
 * listens for the signal too, it only flushes. Returns a function that undoes it.
 */
export function flushOnSignals(options: SignalOptions = {}): () => void {
  const catchable = (name: string) => Object.hasOwn(constants.signals, name) && !/KILL|STOP/.test(name);
  checkOptions('flushOnSignals', options, {
    provider: PROVIDER,
    signals: [
      (value) => Array.isArray(value) && value.every(catchable),
      'an array of catchable signals such as "SIGTERM"',
    ],
    timeout: integer(0, MAX_DELAY),
  });
  const { signals = ['SIGINT', 'SIGTERM'], timeout = 2000 } = options;
  let dying = false;

  const listener = async (signal: NodeJS.Signals) => {
    const provider = options.provider ?? defaultProvider();
    if (process.listeners(signal).filter((other) => !(SIGNAL in other)).length > bystanders())
      return provider.flush();
    // A second signal does not wait.
    if (!dying) {
      dying = true;
      let timer: NodeJS.Timeout | undefined;
      const deadline = new Promise((resolve) => {
        timer = setTimeout(resolve, timeout);
      });
      await Promise.race([provider.flush(), deadline]);
      clearTimeout(timer);
    }
    undo();
    if (process.listenerCount(signal) > bystanders()) return;
    runLastTasks();
    process.kill(process.pid, signal);
    // The first process of a container is immune to a signal that it does not handle.
    if (process.pid === 1) process.exit(128 + constants.signals[signal]);
  };
  const undo = () => {
    for (const signal of signals) process.off(signal, listener);
  };
  // First in line, to see the application's `once` listeners before they remove themselves.
  for (const signal of signals) process.prependListener(signal, Object.assign(listener, { [SIGNAL]: true }));
  return undo;
}
