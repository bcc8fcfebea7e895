import { toDate } from '../../record/clock.js';
import type { Fields } from '../../support/kinds.js';

// pino has no public way to tell which keys it writes, or to be told a time. It keeps both under symbols that
// it exports as `pino.symbols`; they are found by description here, since we have the logger and not pino.

/** The symbol `pino.<name>` of a logger. Those of pino's browser build have none. */
export function symbolOf(logger: object, name: string): symbol | undefined {
  for (let holder = logger; holder; holder = Object.getPrototypeOf(holder)) {
    const found = Object.getOwnPropertySymbols(holder).find((key) => key.description === `pino.${name}`);
    if (found) return found;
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

/** A function that writes any time as `sample` has the present, if that is an epoch number or an ISO date. */
export function timeWriter(sample: string): ((timestamp: bigint) => string) | undefined {
  const [entry, ...others] = Object.entries(parsePiece(sample));
  if (!entry || others.length > 0) return undefined;
  const [key, value] = entry;
  const head = `,${JSON.stringify(key)}:`;

  const fraction = /^\d{4}-\d\d-\d\dT[\d:]{8}\.(\d{1,9})Z$/.exec(`${value}`)?.[1];
  if (fraction) {
    return (timestamp) => {
      const digits = `${timestamp % 1_000_000_000n}`.padStart(9, '0').slice(0, fraction.length);
      return `${head}"${toDate(timestamp).toISOString().slice(0, 20)}${digits}Z"`;
    };
  }
  const nanoseconds = [1e9, 1e6, 1e3].find(
    (unit) => Number.isInteger(value) && Math.abs(((value as number) * unit) / 1e6 - Date.now()) < 60_000,
  );
  return nanoseconds ? (timestamp) => `${head}${timestamp / BigInt(nanoseconds)}` : undefined;
}
