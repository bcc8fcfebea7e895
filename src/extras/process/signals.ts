import { constants } from 'node:os';
import type { Provider } from '../../core/provider.js';
import { defaultProvider, PROVIDER } from '../../platform/installed.js';
import { exitBySignal, finishAll } from '../../support/exit.js';
import { SIGNAL, shared } from '../../support/global.js';
import { checkOptions, integer, MAX_DELAY } from '../../support/options.js';
import { later } from '../../support/timers.js';

export interface SignalOptions {
  /** What is flushed. Default: the Cologne provider on `process.logging`, or else `cologne`. */
  provider?: Provider;
  /** The signals to listen for. Default SIGINT and SIGTERM. */
  signals?: NodeJS.Signals[];
  /** How many milliseconds the flush may take. Default 2,000. */
  timeout?: number;
}

interface Call {
  provider: Provider | undefined;
  signals: NodeJS.Signals[];
  timeout: number;
}

/** A shell gives a process that a signal ended this code, plus the signal's number. */
const SIGNALLED = 128;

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

/** Waits for `work`, and gives how many of the milliseconds are left. */
function timeLeftAfter(work: Promise<unknown>, milliseconds: number): Promise<number> {
  const ends = performance.now() + milliseconds;
  return new Promise((resolve) => {
    const cancel = later(milliseconds, () => resolve(0), { holds: true });
    const done = () => {
      cancel();
      resolve(Math.max(0, ends - performance.now()));
    };
    work.then(done, done);
  });
}

/** One listener serves all calls, so set-up that runs again adds none. */
function createWatcher() {
  const calls = new Set<Call>();
  let isDying = false;

  async function onSignal(signal: NodeJS.Signals): Promise<void> {
    // Of several calls for one provider, the latest sets the time.
    const timeouts = new Map<Provider, number>();
    for (const { provider = defaultProvider(), signals, timeout } of calls)
      if (signals.includes(signal)) timeouts.set(provider, timeout);
    const flush = () => Promise.all([...timeouts.keys()].map((provider) => provider.flush()));
    if (process.listeners(signal).filter((other) => !(SIGNAL in other)).length > bystanders()) {
      await flush();
      return;
    }
    // A second signal does not wait.
    const isFirst = !isDying;
    isDying = true;
    const timeLeft = isFirst
      ? await timeLeftAfter(Promise.all([flush(), finishAll()]), Math.max(...timeouts.values()))
      : 0;
    isDying = false;
    for (const call of calls) if (call.signals.includes(signal)) remove(call);
    if (process.listenerCount(signal) > bystanders()) return;
    exitBySignal(timeLeft);
    process.kill(process.pid, signal);
    // The first process of a container is immune to a signal that it does not handle.
    if (process.pid === 1) process.exit(SIGNALLED + constants.signals[signal]);
  }
  const listener = Object.assign(onSignal, { [SIGNAL]: true });

  function add(call: Call): void {
    calls.add(call);
    for (const signal of call.signals) {
      // First in line, to see the application's `once` listeners before they remove themselves.
      if (!process.listeners(signal).includes(listener)) process.prependListener(signal, listener);
    }
  }

  function remove(call: Call): void {
    calls.delete(call);
    const wanted = [...calls].flatMap(({ signals }) => signals);
    for (const signal of call.signals) if (!wanted.includes(signal)) process.off(signal, listener);
  }

  return { add, remove };
}

/**
 * Flushes when a signal comes, then raises it again so that the process dies of it. Where the application
 * listens for the signal too, it only flushes. Returns a function that undoes it.
 */
export function flushOnSignals(options: SignalOptions = {}): () => void {
  const catchable = (name: string) => Object.hasOwn(constants.signals, name) && !/KILL|STOP/.test(name);
  checkOptions('flushOnSignals', options, {
    provider: PROVIDER,
    signals: {
      test: (value) => Array.isArray(value) && value.every(catchable),
      accepts: 'an array of catchable signals such as "SIGTERM"',
    },
    timeout: integer(0, MAX_DELAY),
  });
  const { provider, signals = ['SIGINT', 'SIGTERM'], timeout = 2000 } = options;
  const call = { provider, signals: [...signals], timeout };
  const watcher = shared('signals', createWatcher);
  watcher.add(call);
  return () => watcher.remove(call);
}
