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
