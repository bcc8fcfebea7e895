import type { Level } from '../generated/log-json.js';
import { CRIT, DEBUG, ERROR, INFO, NOTICE, WARNING } from './levels.js';

/** pino's names for levels, each with its rank on pino's scale. The most severe comes first. */
export const PINO_RANKS = { fatal: 60, error: 50, warn: 40, info: 30, debug: 20, trace: 10 } as const;

export type PinoName = keyof typeof PINO_RANKS;

export const isPinoName = (name: string): name is PinoName => Object.hasOwn(PINO_RANKS, name);

/** The level for a rank on pino's scale. A custom rank between info and warn is a notice. */
export function levelOfRank(rank: number): Level {
  if (rank >= PINO_RANKS.fatal) return CRIT;
  if (rank >= PINO_RANKS.error) return ERROR;
  if (rank >= PINO_RANKS.warn) return WARNING;
  if (rank > PINO_RANKS.info) return NOTICE;
  return rank === PINO_RANKS.info ? INFO : DEBUG;
}
