import type { Level } from '../../generated/log-json.js';
import type { ProcessLogging } from '../../protocol/types.js';

export type ConformanceLevel = 'core' | 'calls' | 'full';

/** What an adapter's module exports, by name or as its default. It tells the kit how to read the output. */
export interface Adapter<Provider = ProcessLogging> {
  /**
   * Sends the provider's output to stdout, to stderr or to `write`, which takes records in memory and lines
   * of text. Called once, before any log function is made. The rules of Full need records: objects given to `write`,
   * which count as the form in memory, or JSON lines.
   */
  setup(provider: Provider, write: (...output: (object | string)[]) => void): unknown;
  /** Lets this level and worse through, for the log functions made from now on. Called with 7 after `setup`. */
  setLevel?(provider: Provider, level: Level): unknown;
  /** Settles once the output of every call so far is out. Without it, the kit waits for one turn of the event loop. */
  flush?(provider: Provider): unknown;
  /** For a provider that comes with a checker of logs: whether that takes a line for a valid record. */
  isValid?(provider: Provider, line: string): unknown;
}

export interface ConformOptions {
  /** The adapter's module. By default, the kit knows Cologne, logref's `stdout()`, and providers that print. */
  adapter?: string | URL | undefined;
  /** The level to hold the provider to. Default: `full` if the provider has a `spec`, otherwise `core`. */
  level?: ConformanceLevel | undefined;
  /** Checks only the rules of these ids, whatever their level. Default: all rules of the level. */
  rules?: readonly string[] | undefined;
  /** Milliseconds that one rule may take, loading the provider included. Default 10,000. */
  timeout?: number | undefined;
  /** The folder from which modules are looked up. Default: the working directory. */
  cwd?: string | undefined;
}

export interface Verdict {
  /** How the check of the rule came out. */
  status: 'pass' | 'fail' | 'skip';
  /** Why the rule failed or was skipped. */
  reason?: string;
}

export interface RuleResult extends Verdict {
  /** The rule's id in the spec, such as `FULL-7`. */
  id: string;
  /** The lowest level that demands the rule. */
  level: ConformanceLevel;
  /** The rule in a few words. */
  title: string;
}

export interface ConformanceReport {
  /** Whether no rule failed. */
  ok: boolean;
  /** The level that the provider was held to. */
  level: ConformanceLevel;
  /** The highest level of which every rule was checked and none failed. */
  meets: ConformanceLevel | null;
  /** One for each rule. */
  results: RuleResult[];
}
