import type { Hooks } from '../../core/provider.js';
import type { Level } from '../../generated/log-json.js';
import { defaultFullProvider } from '../../platform/installed.js';
import { METHODS } from '../../protocol/methods.js';
import type { ProcessLogging } from '../../protocol/types.js';
import { type LevelLike, toLevel } from '../../record/levels.js';
import { DELIVERING, shared } from '../../support/global.js';
import { isFunction } from '../../support/options.js';
import { nodeProcess } from '../../support/process.js';
import type { Call } from './call.js';
import { asOutput, isOutput, watchOutput } from './output.js';

export interface CaptureOptions {
  /** Gets the records. Default: what is on `process.logging` when a line comes, or else the package's own provider. */
  provider?: ProcessLogging;
}

/** Ends a capture. Calling it again does nothing. The source is restored when all its captures have ended, in any order. */
export type Undo = () => void;

interface Subscription extends CaptureOptions {
  level?: LevelLike;
  /** Whether its provider has been seen on `process.logging`. */
  wasInstalled?: boolean;
}

const isDelivering = ({ provider = defaultFullProvider() }: Subscription) =>
  (provider as Partial<Hooks>)[DELIVERING]?.();

const isInstalled = ({ provider }: Subscription) => !provider || provider === globalThis.process?.logging;

function noteInstalled(subscriptions: Set<Subscription>): void {
  for (const each of subscriptions) each.wasInstalled ||= isInstalled(each);
}

/**
 * The subscriptions that count. Set-up that runs again may install a new provider and capture for that one.
 * The capture for the provider that it replaced then rests, or each reload would add a record to each line.
 */
function current(subscriptions: Set<Subscription>): Subscription[] {
  noteInstalled(subscriptions);
  const all = [...subscriptions];
  return all.some(isInstalled) ? all.filter((each) => isInstalled(each) || !each.wasInstalled) : all;
}

/** The one hook into a source, however many captures there are. That lets them end in any order. */
export class Tap {
  readonly subscriptions = new Set<Subscription>();
  unhook: Undo = () => {};

  /** Whether a line that comes now is to be captured. A hook that could not be removed stays closed. */
  get isOpen(): boolean {
    return this.subscriptions.size > 0 && ![...this.subscriptions].some(isDelivering) && !isOutput();
  }

  /** Logs a line once for each provider. `read` is called only if one of them wants it. */
  send(name: string, ownLevel: Level, read: () => Call): void {
    const levels = new Map<ProcessLogging, Level>();
    for (const { provider, level } of current(this.subscriptions))
      levels.set(provider ?? defaultFullProvider(), toLevel(level) ?? ownLevel);
    for (const [provider, level] of levels) {
      const log = provider(name);
      if (log.enabled(level)) asOutput(() => log[METHODS[level]](...read()));
    }
  }
}

/** Subscribes to the lines of `kind` that `source` gives. `hook` runs for the first subscriber only. */
export function capture(kind: string, source: object, options: Subscription, hook: (tap: Tap) => Undo): Undo {
  watchOutput();
  const taps = shared(`taps.${kind}`, () => new WeakMap<object, Tap>());
  const tap = taps.get(source) ?? new Tap();
  if (!taps.has(source)) tap.unhook = hook(tap);
  taps.set(source, tap);
  const subscription = { ...options };
  tap.subscriptions.add(subscription);
  noteInstalled(tap.subscriptions);
  return () => {
    if (!tap.subscriptions.delete(subscription) || tap.subscriptions.size > 0) return;
    taps.delete(source);
    tap.unhook();
  };
}

/** Replaces a member. Undoing leaves alone what other code has put over it since. */
export function replace<Target, Key extends keyof Target>(
  target: Target,
  key: Key,
  value: Target[Key],
): Undo {
  const before = target[key];
  target[key] = value;
  return () => {
    if (target[key] === value) target[key] = before;
  };
}

/** The `process` of Node and its like. A page has none, or one without events. */
export function processFor(owner: string): NodeJS.Process {
  if (!isFunction(nodeProcess?.on))
    throw new Error(`cologne: ${owner} needs the events of Node's process; a browser has none`);
  return globalThis.process;
}
