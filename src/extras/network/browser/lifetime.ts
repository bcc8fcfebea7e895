import { outsideContexts } from '../../../platform/installed.js';
import { later } from '../../../support/timers.js';
import type { Lifetime, Sending } from '../delivery/lifetime.js';

const holders = new Set<Sending>();
const hurried = new Set<() => void>();
let listening = false;
let leaving = false;

function leave(): void {
  leaving = true;
  // This runs only if the page lives on. Until then, what its other listeners log cannot wait either.
  later(0, () => {
    leaving = false;
  });
  for (const hurry of [...hurried]) hurry();
  for (const holder of holders) holder.rush();
}

function listen(): void {
  listening = true;
  // A worker has neither event.
  globalThis.addEventListener?.('pagehide', leave);
  globalThis.document?.addEventListener('visibilitychange', () => document.hidden && leave());
}

/** The result of `work`, or undefined as soon as the page may be gone before it is done. */
export function unlessLeaving<T>(work: () => Promise<T>): Promise<T | undefined> {
  if (leaving) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const hurry = () => resolve(undefined);
    hurried.add(hurry);
    work()
      .then(resolve, reject)
      .finally(() => hurried.delete(hurry));
  });
}

/** Being hidden is the last thing that a page is sure to hear of. */
export const pageLifetime: Lifetime = {
  // Requests that outlive their page share 64 KiB: room for one batch under way and one that waits.
  batchBytes: 30_000,
  endsWithRequest: globalThis.navigator?.userAgent === 'Cloudflare-Workers',
  watch(holder) {
    if (!listening) listen();
    holders.add(holder);
    if (leaving) queueMicrotask(() => holder.rush());
  },
  unwatch: (holder) => void holders.delete(holder),
  outside: outsideContexts,
};
