import { isString, refuse } from '../support/options.js';
import { wildcard } from './names.js';

/**
 * What to hide: a key at any depth (`'password'`), a path from the top (`'user.card.*'`), keys that match an
 * expression (`/token$/i`), or the matches of an expression inside every string (`{ text: /sk_\w+/ }`).
 */
export type RedactRule = string | RegExp | { text: RegExp };

export const REDACTED = '[redacted]';

/** A place in a record. It remembers the verdict on each key below it, so a key costs one look-up. */
export interface Place {
  path: string;
  below: Map<string, Place>;
}

/** The place of a value that is to be hidden, and of all inside it. */
export const HIDDEN: Place = { path: '', below: new Map() };

/** What the `secrets` preset adds for secrets that no one expression can find. */
export interface Detector {
  mask(text: string): string;
  /** A copy of an object or array with a value hidden, if its other members say that it is a secret. */
  screen<Value extends object>(value: Value): Value | undefined;
}

const withFlags = (pattern: RegExp, extra: string) =>
  new RegExp(pattern, pattern.flags.replace(/[gy]/g, '') + extra);

export class Redactor {
  top: Place = { path: '', below: new Map() };
  /** Whether any rule looks inside strings. */
  readonly masks: boolean;
  readonly screen: Detector['screen'] | undefined;
  readonly #keys: RegExp[] = [];
  readonly #paths: RegExp[] = [];
  readonly #texts: Detector['mask'][] = [];
  #verdicts = 0;

  constructor(rules: readonly RedactRule[]) {
    for (const rule of rules as readonly (RedactRule & Partial<Detector> & { text?: unknown })[]) {
      if (rule instanceof RegExp) this.#keys.push(withFlags(rule, ''));
      else if (rule?.text instanceof RegExp) {
        const pattern = withFlags(rule.text, 'g');
        this.#texts.push((text) => text.replace(pattern, REDACTED));
      } else if (rule?.mask) {
        this.#texts.push(rule.mask);
        this.screen = rule.screen;
      } else {
        const path = isString(rule) ? rule.replace(/\[["']?(.*?)["']?\]/g, '.$1').replace(/^\./, '') : '';
        if (path.split('.').includes('')) {
          refuse('a rule of option "redact"', 'a key, a dotted path, a RegExp or { text: RegExp }', rule);
        }
        // NUL joins the keys of a path; a rule's dot also matches a dot inside a key, as in `db.password`.
        const source = wildcard(path, '[^\\0]*').replaceAll('\\.', '[.\\0]');
        if (path.includes('.')) this.#paths.push(new RegExp(`^\\0${source}$`, 'i'));
        else this.#keys.push(new RegExp(`(^|\\.)${source}$`, 'i'));
      }
    }
    this.masks = this.#texts.length > 0;
  }

  enter(place: Place, key: string): Place {
    const MAX_VERDICTS = 10_000;
    if (place === HIDDEN) return place;
    let next = place.below.get(key);
    if (next === undefined) {
      const tail = key.slice(-256);
      const path = `${place.path}\0${tail}`;
      if (this.#keys.some((rule) => rule.test(tail)) || this.#paths.some((rule) => rule.test(path)))
        next = HIDDEN;
      else next = this.#paths.length > 0 ? { path, below: new Map() } : this.top;
      if (tail === key) place.below.set(key, next);
      if (++this.#verdicts % MAX_VERDICTS === 0) this.top = { path: '', below: new Map() };
    }
    return next;
  }

  mask(text: string): string {
    for (const mask of this.#texts) text = mask(text);
    return text;
  }
}
