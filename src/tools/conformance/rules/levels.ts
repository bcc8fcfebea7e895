import { KEYWORDS } from '../../../generated/constants.js';
import type { Level } from '../../../generated/log-json.js';
import { METHODS } from '../../../protocol/methods.js';
import type { Log } from '../../../protocol/types.js';
import type { LevelLike } from '../../../record/levels.js';
import { expectEqual } from '../assertions.js';
import type { Subject } from '../subject.js';

/** For each level, whether a call at it is put out. Fails where `enabled` says otherwise. */
export async function levelsPutOut(subject: Subject, log: Log, when: string): Promise<boolean[]> {
  const answers = METHODS.map((method, level) =>
    [level, KEYWORDS[level as Level], method].map((form) => log.enabled(form as LevelLike)),
  );
  const outcomes: boolean[] = [];
  for (const [level, method] of METHODS.entries()) {
    log[method]('hello');
    const isOut = (await subject.texts()).length > 0;
    for (const answer of answers[level] ?? [])
      expectEqual(`${when}, what enabled(${level}) had said`, answer, isOut);
    outcomes.push(isOut);
  }
  return outcomes;
}

/**
 * Moves the level down and up again. A provider need not change the log functions that it has made already, but their
 * `enabled` has to stay true to what they do. `inspect` gets the outcomes of a new log function at each level.
 */
export async function expectEnabled(
  subject: Subject,
  inspect?: (outcomes: boolean[], threshold: Level, when: string) => void,
): Promise<void> {
  const early = subject.open();
  const earlyChild = early.child('db', { id: 7 });
  for (const threshold of [7, 4, 0, 3, 6] as const) {
    await subject.setLevel(threshold);
    const when = `with the level at ${threshold}`;
    const outcomes = await levelsPutOut(subject, subject.open(), when);
    inspect?.(outcomes, threshold, when);
    await levelsPutOut(subject, early, `${when}, on an earlier log function`);
    await levelsPutOut(subject, earlyChild, `${when}, on an earlier child`);
  }
}
