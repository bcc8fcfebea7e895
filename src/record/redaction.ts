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
  below: Map<string, Place | null>;
}

const MAX_VERDICTS = 10_000;

const withFlags = (pattern: RegExp, extra: string) =>
  new RegExp(pattern, pattern.flags.replace(/[gy]/g, '') + extra);

export class Redactor {
  top: Place = { path: '', below: new Map() };
  readonly #keys: RegExp[] = [];
  readonly #paths: RegExp[] = [];
  readonly #texts: RegExp[] = [];
  #verdicts = 0;

  constructor(rules: readonly RedactRule[]) {
    for (const rule of rules as readonly (RedactRule & { text?: unknown })[]) {
      if (rule instanceof RegExp) this.#keys.push(withFlags(rule, ''));
      else if (rule?.text instanceof RegExp) this.#texts.push(withFlags(rule.text, 'g'));
      else {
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
  }

  /** The place of `key` below `place`, or null where its value is to be hidden. */
  enter(place: Place, key: string): Place | null {
    let next = place.below.get(key);
    if (next === undefined) {
      const tail = key.slice(-256);
      const path = `${place.path}\0${tail}`;
      if (this.#keys.some((rule) => rule.test(tail)) || this.#paths.some((rule) => rule.test(path)))
        next = null;
      else next = this.#paths.length > 0 ? { path, below: new Map() } : this.top;
      if (tail === key) place.below.set(key, next);
      if (++this.#verdicts % MAX_VERDICTS === 0) this.top = { path: '', below: new Map() };
    }
    return next;
  }

  mask(text: string): string {
    for (const rule of this.#texts) text = text.replace(rule, REDACTED);
    return text;
  }
}
