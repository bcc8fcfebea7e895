import { setTimeout } from 'node:timers/promises';
import { expectThat } from '../assertions.js';
import type { Subject } from '../subject.js';
import type { Rule } from './rule.js';

// For a provider that reads a coarse clock, or another one than `Date.now`.
const TOLERANCE_MS = 100;
// For one that looks at the wall clock only now and then.
const CATCH_UP_MS = 1100;
const HOUR_MS = 3_600_000;

let step = 0;

/** The kit cannot set the system's clock, so it stands in for `Date` before the provider can keep hold of it. */
function replaceDate(): void {
  const realNow = Date.now;
  Date.now = () => realNow() + step;
  globalThis.Date = new Proxy(Date, {
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length > 0 ? args : [Date.now()], newTarget),
  });
}

async function timeOf(subject: Subject, log: (message: string) => void) {
  const before = Date.now();
  log('hello');
  const { _timestamp } = await subject.record();
  const time = Number(_timestamp) / 1e6;
  return { _timestamp, before, isNow: time > before - TOLERANCE_MS && time < Date.now() + TOLERANCE_MS };
}

export const CLOCK_RULE: Rule = {
  id: 'REC-4',
  title: '_timestamp is the wall clock, in nanoseconds',
  beforeLoading: replaceDate,
  async check(subject) {
    const log = subject.open();
    for (const { when, pause, hours } of [
      { when: 'at first', pause: 0, hours: 0 },
      { when: 'after a pause', pause: 2 * TOLERANCE_MS, hours: 0 },
      { when: 'after a step forward', pause: 0, hours: 1 },
      { when: 'after a step back', pause: 0, hours: -1 },
    ]) {
      step = hours * HOUR_MS;
      await setTimeout(pause);
      let seen = await timeOf(subject, log);
      if (!seen.isNow && hours) seen = await setTimeout(CATCH_UP_MS).then(() => timeOf(subject, log));
      expectThat(seen.isNow, `${when}, "_timestamp"`, seen._timestamp, `about ${seen.before}000000`);
    }
  },
};
