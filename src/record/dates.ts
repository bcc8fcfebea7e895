const DAY_MS = 86_400_000;
const TIME_OF_DAY = '00:00:00.000Z';
const { toJSON, toISOString } = Date.prototype;

/** The day of the last date, and the text that all its dates start with. */
let day = Number.NaN;
let dayText = '';

const padded = (value: number, digits: number) => `${Math.floor(value)}`.padStart(digits, '0');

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
  return `${dayText}${padded(ms / 3_600_000, 2)}:${padded((ms / 60_000) % 60, 2)}:${padded((ms / 1000) % 60, 2)}.${padded(ms % 1000, 3)}Z`;
}
