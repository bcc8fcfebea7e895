import type { Level } from '../generated/log-json.js';

/** pino's names for levels, each with its rank on pino's scale. The most severe comes first. */
export const PINO_RANKS = { fatal: 60, error: 50, warn: 40, info: 30, debug: 20, trace: 10 } as const;

export type PinoName = keyof typeof PINO_RANKS;

export const isPinoName = (name: string): name is PinoName => Object.hasOwn(PINO_RANKS, name);

/** The level for a rank on pino's scale. A custom rank between info and warn is a notice. */
export function levelOfRank(rank: number): Level {
  if (rank >= PINO_RANKS.fatal) return 2;
  if (rank >= PINO_RANKS.error) return 3;
  if (rank >= PINO_RANKS.warn) return 4;
  if (rank > PINO_RANKS.info) return 5;
  return rank === PINO_RANKS.info ? 6 : 7;
}
