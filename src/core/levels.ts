import type { Level } from '../generated/log-json.js';
import { fromEnvironment, isSet } from '../support/environment.js';
import { parseRules, type Rules, thresholdIn } from './rules.js';

type Layer = 'setLevel' | 'environment' | 'configure' | 'platform';

/** Reading a variable costs half as much as a record, and a library may ask for a new log at each call. */
const MAX_LOOKS = 10_000;

/** The level rules of a provider, in layers. The first layer that covers a name decides. */
export class Levels {
  /** Goes up whenever `thresholdOf` may answer differently, so that its answers can be kept until then. */
  revision = 0;
  readonly #layers: { [Name in Layer]?: Rules } = {};
  readonly #defaultLevel: Level;
  /** How many more times `COLOGNE_LEVEL` is looked for. */
  #looksLeft = 0;
  #hasLookedAhead = false;

  constructor(defaultLevel: Level) {
    this.#defaultLevel = defaultLevel;
  }

  /** Replaces a layer, and returns what it held. */
  set(layer: Layer, rules: Rules | undefined): Rules | undefined {
    const earlier = this.#layers[layer];
    this.#layers[layer] = rules;
    this.revision++;
    return earlier;
  }

  followEnvironment(): void {
    this.set('platform', fromEnvironment('AWS_LAMBDA_LOG_LEVEL', parseRules, 'provider'));
    this.#looksLeft = MAX_LOOKS;
    this.#readEnvironment();
  }

  /** The least severe level of `name` that the rules let through. */
  thresholdOf(name: string): number {
    // A `.env` file may be read after Cologne has loaded, and even after a library's first call. So while the variable
    // is unset, it is read at each log's first call, and once more when the code that made the very first has run.
    this.#readEnvironment();
    if (this.#looksLeft > 0 && !this.#hasLookedAhead) {
      this.#hasLookedAhead = true;
      void Promise.resolve().then(() => this.#readEnvironment());
    }
    const { setLevel, environment, configure, platform } = this.#layers;
    return (
      thresholdIn(setLevel, name) ??
      thresholdIn(environment, name) ??
      thresholdIn(configure, name) ??
      thresholdIn(platform, name) ??
      this.#defaultLevel
    );
  }

  #readEnvironment(): void {
    if (this.#looksLeft === 0) return;
    this.#looksLeft--;
    if (!isSet('COLOGNE_LEVEL')) return;
    this.#looksLeft = 0;
    this.set('environment', fromEnvironment('COLOGNE_LEVEL', parseRules, 'provider'));
  }
}
