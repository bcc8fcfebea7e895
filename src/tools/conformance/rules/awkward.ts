import { METHODS } from '../../../protocol/methods.js';
import type { Subject } from '../subject.js';

export function explode(): never {
  throw new Error('thrown on purpose');
}

/** Values that JSON cannot hold, or that cannot be read. */
export function awkwardValues(): unknown[] {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  return [
    10n ** 20n,
    Number.NaN,
    Number.POSITIVE_INFINITY,
    Symbol('tag'),
    function callback() {},
    new Date(0),
    new Date(Number.NaN),
    /pattern/,
    new Map([['key', 'value']]),
    new Set(['item']),
    new Uint8Array([1, 2]),
    cycle,
    revoked,
    { toJSON: explode },
    Object.defineProperty({}, 'broken', { get: explode, enumerable: true }),
    new Proxy({}, { get: explode, has: explode, ownKeys: explode, getPrototypeOf: explode }),
  ];
}

/** Makes calls with the worst of arguments, none of which may throw. */
export function provoke(subject: Subject): void {
  const log = subject.open();
  let deep = {};
  for (let depth = 0; depth < 20_000; depth++) deep = { deep };
  const simple = [undefined, null, '', '100%', 0, Object.create(null), { toString: explode }, explode];
  const values = [...simple, ...awkwardValues(), deep];
  for (const method of [log, ...METHODS.map((name) => log[name])]) {
    (method as () => void)();
    for (const value of values) method(value, value);
  }
  for (const value of values) {
    log(value);
    log('%value and %value.broken', { value });
    log('%missing', value);
    log('hello', () => value);
    log('hello', { list: [value] }, Object.assign(new Error('lost'), { cause: value }));
    log('%s %d %i %f %j %o %O', ...new Array(8).fill(value));
    log.enabled(value as never);
    log.child(value as never)('hello');
    log.child('db', value as never)('hello');
    log.child({ value })('hello');
  }
}
