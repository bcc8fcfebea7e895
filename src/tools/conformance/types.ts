import type { Level } from '../../generated/log-json.js';
import type { ProcessLogging } from '../../protocol/types.js';

export type ConformanceLevel = 'core' | 'calls' | 'full';

/** What an adapter's module exports, by name or as its default. It tells the kit how to read the output. */
export interface Adapter<Provider = ProcessLogging> {
  /**
   * Sends the provider's output to stdout, to stderr or to `write`, which takes records in memory and lines
   * of text. Called once, before any log function is made.
   */
  setup(provider: Provider, write: (...output: (object | string)[]) => void): unknown;
  /** Lets this level and worse through, for the log functions made from now on. */
  setLevel?(provider: Provider, level: Level): unknown;
  /** Settles once the output of every call so far is out. */
  flush?(provider: Provider): unknown;
  /** For a provider that comes with a checker of logs: whether that takes a line for a valid record. */
  isValid?(provider: Provider, line: string): unknown;
}

export interface ConformOptions {
  /** The adapter's module. Without one, the kit knows Cologne, logref's `stdout()`, and providers that print. */
  adapter?: string | URL | undefined;
  /** Default: `full` if the provider has a `spec`, otherwise `core`. */
  level?: ConformanceLevel | undefined;
  /** Checks only the rules of these ids, whatever their level. */
  rules?: readonly string[] | undefined;
  /** Milliseconds that one rule may take, loading the provider included. Default 10,000. */
  timeout?: number | undefined;
  /** The folder from which modules are looked up. Default: the working directory. */
  cwd?: string | undefined;
}

export interface Verdict {
  status: 'pass' | 'fail' | 'skip';
  /** Why the rule failed or was skipped. */
  reason?: string;
}

export interface RuleResult extends Verdict {
  id: string;
  level: ConformanceLevel;
  title: string;
}

export interface ConformanceReport {
  /** Whether no rule failed. */
  ok: boolean;
  /** The level that the provider was held to. */
  level: ConformanceLevel;
  /** The highest level of which every rule was checked and none failed. */
  meets: ConformanceLevel | null;
  results: RuleResult[];
}
