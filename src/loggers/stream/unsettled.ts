import { type Exit, watchExit } from '../../support/exit.js';

/** An output that holds records, or owes word of a loss. */
export interface Unsettled {
  /** No later turn comes: write what can be, and report the rest. */
  leave(): void;
}

export const unsettled = new Set<Unsettled>();
let exit: Exit | undefined;

/** Call it when an output is made. Node emits `exit` after an uncaught exception too. */
export function watchEnd(): Exit {
  exit ??= watchExit(() => {
    for (const output of [...unsettled]) output.leave();
  });
  return exit;
}
