import { toDate } from '../../record/clock.js';
import type { Fields } from '../../support/kinds.js';

// pino has no public way to tell which keys it writes, or to be told a time. It keeps both under symbols that
// it exports as `pino.symbols`; they are found by description here, since we have the logger and not pino.

/** The symbols found last. Each copy of pino has its own. */
const known = new Map<string, symbol>();

/** The symbol `pino.<name>` of a logger. Those of pino's browser build have none. */
export function symbolOf(logger: object, name: string): symbol | undefined {
  const last = known.get(name);
  if (last && last in logger) return last;
  for (let holder = logger; holder; holder = Object.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertySymbols(holder).find((key) => key.description === `pino.${name}`);
    if (!found) continue;
    known.set(name, found);
    return found;
  }
  return undefined;
}

/** Reads a setting of a logger, as it is at the time of each call. */
export function setting<Value>(logger: object, name: string): () => Value | undefined {
  const key = symbolOf(logger, name);
  return () => key && (logger as Record<symbol, Value>)[key];
}

/** Reads a piece of a line, such as `,"pid":1` or `{"level":30`. */
export function parsePiece(piece = ''): Fields {
  try {
    return JSON.parse(`{${piece.slice(1)}}`);
  } catch {
    return {};
  }
}

const NANOS = { second: 1e9, millisecond: 1e6, microsecond: 1e3 };
const FRACTION_DIGITS = 9;
const ISO_TO_SECONDS = '0000-00-00T00:00:00.'.length;
const SAMPLE_TOLERANCE_MS = 60_000;

/** The nanoseconds in the unit of an epoch number, if in some unit it is within `toleranceMs` of the present. */
export const unitOfNow = (epoch: number, toleranceMs: number): number | undefined =>
  Object.values(NANOS).find(
    (unit) => Math.abs((epoch * unit) / NANOS.millisecond - Date.now()) < toleranceMs,
  );

/** A function that writes any time as `sample` has the present, if that is an epoch number or an ISO date. */
export function timeWriter(sample: string): ((timestamp: bigint) => string) | undefined {
  const [entry, ...others] = Object.entries(parsePiece(sample));
  if (!entry || others.length > 0) return undefined;
  const [key, value] = entry;
  const head = `,${JSON.stringify(key)}:`;

  const [, fraction] = /^\d{4}-\d\d-\d\dT[\d:]{8}\.(\d{1,9})Z$/.exec(`${value}`) ?? [];
  if (fraction) {
    return (timestamp) => {
      const digits = `${timestamp % BigInt(NANOS.second)}`.padStart(FRACTION_DIGITS, '0');
      const seconds = toDate(timestamp).toISOString().slice(0, ISO_TO_SECONDS);
      return `${head}"${seconds}${digits.slice(0, fraction.length)}Z"`;
    };
  }
  const unit = Number.isInteger(value) && unitOfNow(value as number, SAMPLE_TOLERANCE_MS);
  return unit ? (timestamp) => `${head}${timestamp / BigInt(unit)}` : undefined;
}
