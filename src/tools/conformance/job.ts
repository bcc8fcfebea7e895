import type { ConformanceLevel, Verdict } from './types.js';

/** What a child process is asked to do. */
export interface Job {
  provider: string;
  adapter: string | undefined;
  rule: string;
  timeout: number;
  /** The file that the child's stdout and stderr go to. */
  printed: string;
}

/** What a provider says of itself. */
export interface Claims {
  level: ConformanceLevel;
  /** The minor version of the protocol. */
  minor: number;
}

export interface Outcome extends Verdict {
  /** Missing if the provider, or its adapter, could not be loaded. */
  claims?: Claims | undefined;
}

/** A line of JSON from the child. Each step is told beforehand, so a hang or a crash can be put down to it. */
export type Note = { step: string } | { claims: Claims } | { outcome: Verdict };

/** The descriptor that notes travel on, out of the provider's way. */
export const NOTES = 3;

export const LOADING_ADAPTER = 'loading the adapter';
