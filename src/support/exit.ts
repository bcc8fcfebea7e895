// The one owner of the end of the process. Whatever holds records registers here while it does.

import { shared } from './global.js';
import { attempt } from './kinds.js';
import { nodeProcess } from './process.js';
import { later } from './timers.js';

/** Something that holds records, or owes word of a loss. */
export interface Holder {
  /** A record at level error or worse may be the last one: write the lines that wait for their batch. */
  writeBatch?(): void;
  /** The event loop is empty, or a signal has come: deliver in the usual way, and let go of the connection. */
  finish?(isFirstRound: boolean): Promise<void>;

  // The steps of the exit, after which no later turn comes. Each is taken by all holders before the next.

  /** Gives the next logger what a wrapper owes it. This comes before each `finish` too. */
  handOn?(): void;
  /** Writes to a file or a stream, and reports what could not be written. */
  write?(): void;
  /** Starts to send, so that all collectors are waited for at once. */
  send?(): void;
  /** Waits for what is being sent. It reports no loss yet, since `onError` may end the process there and then. */
  wait?(): void;
  /** Reports what could not be sent. */
  settle?(): void;
}

const STEPS = ['handOn', 'write', 'send', 'wait', 'settle'] as const;
type Step = (typeof STEPS)[number];

export interface Ending {
  readonly holders: Set<Holder>;
  /** Whether the exit has begun. */
  hasBegun: boolean;
  /** The steps of the exit that have begun. */
  steps: readonly Step[];
  /** Whether the event loop may never turn again, so that no line can wait for its batch. */
  isLastTurn: boolean;
  /** The most milliseconds that the exit may wait for collectors, whatever their loggers would allow. */
  patience: number;
}

// Each delivery at `beforeExit` makes Node emit that event again, so a listener that logs would go on for ever.
const MAX_ROUNDS = 3;

/** What has to run before a signal ends the process, for which Node emits no `exit`. */
export const lastTasks = (): (() => void)[] => shared('lastTasks', () => []);

function takeStep({ holders }: Ending, step: Step): void {
  // One wrapper's last records may make the next a holder. A Set's iterator reaches that one too.
  for (const holder of holders) attempt(() => holder[step]?.());
}

function exit(ending: Ending): void {
  ending.hasBegun = true;
  ending.isLastTurn = true;
  for (const [index, step] of STEPS.entries()) {
    ending.steps = STEPS.slice(0, index + 1);
    takeStep(ending, step);
  }
}

function startFinishing(ending: Ending, isFirstRound: boolean): Promise<void>[] {
  return [...ending.holders].flatMap((holder) => holder.finish?.(isFirstRound) ?? []);
}

/** Gives the holders more turns when the event loop is empty. The host may go on afterwards, as Lambda does. */
function onEmptyLoop(ending: Ending): () => void {
  let rounds = 0;
  return () => {
    ending.isLastTurn = true;
    // The other listeners go first, so that what they log is part of this round.
    void Promise.resolve().then(() => {
      takeStep(ending, 'handOn');
      ending.isLastTurn = ending.hasBegun;
      const isFinishing = rounds < MAX_ROUNDS && startFinishing(ending, rounds === 0).length > 0;
      // Without a round, nothing of ours keeps the process alive. So a further event comes from new work.
      rounds = isFinishing ? rounds + 1 : 0;
      // Makes Node emit the event once more, for records that come during this round.
      if (isFinishing) later(0, () => {}, { holds: true });
    });
  };
}

/** The end of this thread or page. The first call starts to listen for it. */
export const watchEnd = (): Ending =>
  shared('ending', () => {
    // The first call may come from a listener of `exit`.
    const isExiting = nodeProcess?._exiting === true;
    const ending: Ending = {
      holders: new Set(),
      hasBegun: isExiting,
      steps: isExiting ? STEPS : [],
      isLastTurn: isExiting,
      patience: Infinity,
    };
    const events = nodeProcess as Partial<NodeJS.EventEmitter> | undefined;
    events?.prependListener?.('beforeExit', onEmptyLoop(ending));
    // First in line, since another listener may throw or exit. Node emits `exit` after an uncaught exception too.
    events?.prependListener?.('exit', () => exit(ending));
    lastTasks().unshift(() => exit(ending));
    globalThis.addEventListener?.('pagehide', () => takeStep(ending, 'handOn'));
    return ending;
  });

/** Registers a holder that has new records. It takes at once the steps of the exit that it has missed. */
export function hold(holder: Holder): void {
  const { holders, steps } = watchEnd();
  holders.add(holder);
  for (const step of steps) holder[step]?.();
}

export const letGo = (holder: Holder): void => void watchEnd().holders.delete(holder);

/** Does ahead of a signal what an empty event loop does. */
export async function finishAll(): Promise<void> {
  const ending = watchEnd();
  takeStep(ending, 'handOn');
  await Promise.all(startFinishing(ending, true));
}

/** Takes the steps of the exit ahead of a signal, waiting at most `patience` milliseconds for collectors. */
export function exitBySignal(patience: number): void {
  watchEnd().patience = patience;
  for (const task of lastTasks().splice(0)) attempt(task);
}
