// A number's digits, as `JSON.stringify` spells them. Each function returns where they end, and may spoil the
// three bytes after that. With the engine's own conversion, a line of five fields is 7 to 16% slower.

const MINUS = 0x2d;
const POINT = 0x2e;
const THREE_ZEROS = 0x303030;
const BILLION = 1e9;

/** The digits of each number below 1000, as the bytes of a word. Dividing each time costs up to 5% of a short line. */
const DIGITS = new Int32Array(1000).map(
  (_, value) => THREE_ZEROS | (value / 100) | ((((value / 10) | 0) % 10) << 8) | ((value % 10) << 16),
);
const threeDigits = (value: number) => DIGITS[value] as number;

/** A whole number from 0 to 2³¹. */
export function writeDigits(view: DataView, value: number, start: number): number {
  const thousands = (value / 1000) | 0;
  const at = thousands > 0 ? writeDigits(view, thousands, start) : start;
  const zeros = value < 10 ? 2 : value < 100 ? 1 : 0;
  view.setInt32(at, threeDigits(value - thousands * 1000) >> (zeros * 8), true);
  return at + 3 - zeros;
}

/** A whole number below a billion, with zeros in front. */
export function writeNineDigits(view: DataView, value: number, at: number): number {
  const thousands = (value / 1000) | 0;
  view.setInt32(at, threeDigits((thousands / 1000) | 0), true);
  view.setInt32(at + 3, threeDigits(thousands % 1000), true);
  view.setInt32(at + 6, threeDigits(value % 1000), true);
  return at + 9;
}

export const hasLongFraction = (value: number): boolean => Math.round(value * 1000) / 1000 !== value;

/** Counts, prices and durations: a number with at most three decimals. For any other, it returns -1. */
export function writeShortNumber(view: DataView, value: number, start: number): number {
  if ((value | 0) === value && value >= 0) return writeDigits(view, value | 0, start);
  const size = Math.abs(value);
  const isWhole = Number.isSafeInteger(size);
  if (!isWhole && (size >= BILLION || hasLongFraction(size))) return -1;
  let at = start;
  if (value < 0) view.setUint8(at++, MINUS);
  if (size >= BILLION) {
    const rest = size % BILLION;
    return writeNineDigits(view, rest | 0, writeDigits(view, ((size - rest) / BILLION) | 0, at));
  }
  at = writeDigits(view, size | 0, at);
  if (isWhole) return at;
  const fraction = (Math.round(size * 1000) - (size | 0) * 1000) | 0;
  view.setInt32(at, POINT | (threeDigits(fraction) << 8), true);
  return at + (fraction % 10 ? 4 : fraction % 100 ? 3 : 2);
}
