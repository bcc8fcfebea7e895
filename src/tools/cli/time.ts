import { toDate } from '../../record/clock.js';

const DECIMAL = /^(\d{1,30})(?:\.(\d{1,30}))?(?:e([+-]?\d{1,2}))?$/i;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?(Z|[+-]\d\d:?\d\d)?)?$/i;

const MILLISECOND = 1_000_000n;
const DAY = 86_400_000n * MILLISECOND;

/** The powers of ten that turn a unit into nanoseconds. */
export const UNIT = { seconds: 9, milliseconds: 6, microseconds: 3, nanoseconds: 0 };

/** A decimal number of some unit in nanoseconds. It moves digits, because multiplying would round them. */
export function scaled(decimal: string, unit: number): bigint | undefined {
  const [, whole, fraction = '', exponent = 0] = DECIMAL.exec(decimal) ?? [];
  if (whole === undefined) return undefined;
  const shift = unit + Number(exponent) - fraction.length;
  const digits = BigInt(whole + fraction);
  return shift < 0 ? digits / 10n ** BigInt(-shift) : digits * 10n ** BigInt(shift);
}

/** An ISO 8601 date or time in nanoseconds. Without a zone it is local time, or is refused. */
export function fromIso(text: string, zoneless: 'local' | 'refuse'): bigint | undefined {
  const [, date, minute = '00:00', second = '00', fraction = '', zone = ''] = ISO.exec(text) ?? [];
  if (!date || (!zone && zoneless === 'refuse')) return undefined;
  const milliseconds = Date.parse(`${date}T${minute}:${second}${zone.toUpperCase()}`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(milliseconds) || !new Date(date).toISOString().startsWith(date)) return undefined;
  return BigInt(milliseconds) * MILLISECOND + BigInt(fraction.padEnd(9, '0').slice(0, 9));
}

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** The moment that is `90s`, `15m`, `2h`, `1d` or `1w` ago, in nanoseconds. */
export function ago(text: string): bigint | undefined {
  const [, amount, unit = ''] = /^(\d{1,9}(?:\.\d+)?)([smhdw])$/.exec(text) ?? [];
  const seconds = SECONDS[unit];
  return seconds ? BigInt(Math.round(Date.now() - Number(amount) * seconds * 1000)) * MILLISECOND : undefined;
}

/** A time without a date, such as `05:50` or `05:50:36.505`, in nanoseconds since midnight. */
export const fromClock = (text: string): bigint | undefined =>
  fromIso(`1970-01-01T${text.replace(/^\d:/, '0$&')}Z`, 'refuse');

/** The nanoseconds since midnight that a local clock showed. */
export const timeOfDay = (timestamp: bigint): bigint =>
  (timestamp - BigInt(Math.round(toDate(timestamp).getTimezoneOffset() * 60_000)) * MILLISECOND) % DAY;

/** The end of what `text` means, given its `start`: a date is a whole day, and a time as `pretty` shows it a millisecond. */
export function lastMomentOf(text: string, start: bigint): bigint {
  if (/:\d\d\.\d{3}$/.test(text)) return start + MILLISECOND - 1n;
  if (!/^[\d-]{10}$/.test(text)) return start;
  // Not every day has 24 hours.
  return BigInt(toDate(start).setHours(24, 0, 0, 0)) * MILLISECOND - 1n;
}
