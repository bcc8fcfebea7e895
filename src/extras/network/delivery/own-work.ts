import { createStorage } from '../../../platform/installed.js';
import { shared } from '../../../support/global.js';
import { later } from '../../../support/timers.js';

// An application that logs its outgoing calls would log each call of a network logger, and so cause the next one.
// All loggers share the mark, since two of them would feed each other in the same way.

/**
 * For how many milliseconds the mark outlasts its work. It has to end: the application's code runs inside that work,
 * as a `headers` function or a tracer does, and may start a timer or a connection that goes on to serve requests.
 */
const AFTERMATH = 1000;

const marks = shared('ownWork', () => createStorage<{ isOver: boolean }>());

export const isOwnWork = (): boolean => marks.getStore()?.isOver === false;

/** For the exit, where work is synchronous and nothing outlasts it. */
export const asLastOwnWork = <Result>(work: () => Result): Result => marks.run({ isOver: false }, work);

export async function asOwnWork<Result>(work: () => Promise<Result>): Promise<Result> {
  const mark = { isOver: false };
  try {
    return await marks.run(mark, work);
  } finally {
    later(AFTERMATH, () => {
      mark.isOver = true;
    });
  }
}
