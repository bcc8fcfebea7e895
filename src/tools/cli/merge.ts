import type { Entry } from './read/entry.js';
import type { Failure, Input } from './read/files.js';

/** What to do for an entry when its turn comes. Without a time, it stays behind the entry before it. */
export interface Turn {
  time: bigint | undefined;
  run(): void;
}

/** Reads all files side by side, each in its own order, and takes the earliest turn each time. */
export async function merge(
  input: Input,
  turnOf: (file: string, entry: Entry) => Turn,
  fail: (file: string, failure: Failure) => void,
): Promise<void> {
  const sources = input.files.map((file) => {
    const turns: Turn[] = [];
    return { file, turns, next: 0, steps: input.steps(file, (entry) => turns.push(turnOf(file, entry))) };
  });
  type Source = (typeof sources)[number];
  const timeOf = ({ turns, next }: Source) => turns[next]?.time ?? 0n;

  async function refill(source: Source): Promise<void> {
    source.turns.length = source.next = 0;
    while (source.turns.length === 0) {
      const { done, value } = await source.steps.next();
      if (value) fail(source.file, value);
      if (done) return void sources.splice(sources.indexOf(source), 1);
    }
  }

  try {
    for (const source of [...sources]) await refill(source);
    while (sources.length > 0) {
      const first = sources.reduce((a, b) => (timeOf(b) < timeOf(a) ? b : a));
      first.turns[first.next++]?.run();
      if (first.next === first.turns.length) await refill(first);
    }
  } finally {
    for (const { steps } of sources) await steps.return(undefined);
  }
}
