import type { Levels } from './levels.js';
import type { Multiplexer } from './multiplexer.js';
import { type Rules, thresholdIn } from './rules.js';
import type { Scopes } from './scope.js';

/** What decides whether a call is logged. */
interface Settings {
  readonly levels: Levels;
  readonly scopes: Scopes;
  readonly multiplexer: Multiplexer;
}

/**
 * The level check for one name. Nothing keeps a list of gates, so that a log for each request leaves nothing behind.
 * Each gate keeps its answer until the revision of the levels has moved.
 */
export class Gate {
  readonly #levels: Levels;
  readonly #scopes: Scopes;
  readonly #multiplexer: Multiplexer;
  #revision = -1;
  #threshold = -1;
  // The last rules of `withLevel`, and their answer. With sampling, most calls are made under the same ones.
  #scopedRules: Rules | undefined;
  #scopedThreshold = -1;

  /** `ownThreshold` stands in for the level rules, but not for those of `withLevel`. */
  constructor(
    { levels, scopes, multiplexer }: Settings,
    readonly name: string,
    readonly ownThreshold?: number,
  ) {
    this.#levels = levels;
    this.#scopes = scopes;
    this.#multiplexer = multiplexer;
  }

  passes(level: number): boolean {
    if (this.#revision !== this.#levels.revision) this.#refresh();
    const rules = this.#scopes.hasRules ? this.#scopes.current()?.rules : undefined;
    return level <= (rules ? this.#thresholdUnder(rules) : this.#threshold);
  }

  #refresh(): void {
    const ruled = this.#levels.thresholdOf(this.name);
    this.#threshold = this.ownThreshold ?? Math.min(ruled, this.#multiplexer.threshold);
    this.#revision = this.#levels.revision;
    this.#scopedRules = undefined;
  }

  #thresholdUnder(rules: Rules): number {
    if (rules !== this.#scopedRules) {
      const scoped = thresholdIn(rules, this.name);
      this.#scopedThreshold =
        scoped === undefined ? this.#threshold : Math.min(scoped, this.#multiplexer.threshold);
      this.#scopedRules = rules;
    }
    return this.#scopedThreshold;
  }
}
