import type { ConformanceLevel, Verdict } from './types.js';

/** What a child process is asked to do. Without a `rule`, it only loads the modules. */
export interface Job {
  provider: string;
  adapter: string | undefined;
  rule: string | undefined;
  timeout: number;
  /** The file that the child's stdout and stderr go to. */
  printed: string;
}

export interface Outcome extends Verdict {
  /** The level that the provider advertises. */
  claims?: ConformanceLevel;
}

/** A line of JSON from the child. Each step is told beforehand, so a hang or a crash can be put down to it. */
export type Note = { step: string } | { outcome: Outcome };

/** The descriptor that notes travel on, out of the provider's way. */
export const NOTES = 3;

export const LOADING_ADAPTER = 'loading the adapter';
