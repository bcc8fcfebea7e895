const DAY_MS = 86_400_000;
const TIME_OF_DAY = '00:00:00.000Z';
const [ZERO, COLON, POINT, ZONE] = [0x30, 0x3a, 0x2e, 0x5a];
const { toJSON, toISOString } = Date.prototype;

/** The day of the last date, and the text that all its dates start with. */
let day = Number.NaN;
let dayText = '';

/** Whether a value is a Date whose JSON nobody has changed. */
export const isPlainDate = (value: unknown): value is Date =>
  value instanceof Date && value.toJSON === toJSON && value.toISOString === toISOString;

/** A date's ISO text. The dates of a log are mostly of one day, and the engine's own way costs 15% of a request's record. */
export function dateText(date: Date): string {
  const time = date.getTime();
  if (Number.isNaN(time)) return 'Invalid Date';
  if (Math.floor(time / DAY_MS) !== day) {
    const text = toISOString.call(date);
    day = Math.floor(time / DAY_MS);
    dayText = text.slice(0, -TIME_OF_DAY.length);
    return text;
  }
  const ms = time - day * DAY_MS;
  const digit = (unit: number, base = 10) => ZERO + (((ms / unit) | 0) % base);
  // biome-ignore format: a line for each part of the time.
  return dayText + String.fromCharCode(
    digit(36_000_000), digit(3_600_000), COLON,
    digit(600_000, 6), digit(60_000), COLON,
    digit(10_000, 6), digit(1000), POINT,
    digit(100), digit(10), digit(1), ZONE,
  );
}
