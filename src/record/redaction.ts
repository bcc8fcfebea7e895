import { isString, refuse } from '../support/options.js';
import { detached } from '../support/strings.js';
import { wildcard } from './names.js';

/**
 * What to hide: a key at any depth (`'password'`), a path from the top (`'user.card.*'`), keys that match an
 * expression (`/token$/i`), or the matches of an expression inside every string (`{ text: /sk_\w+/ }`).
 */
export type RedactRule = string | RegExp | { text: RegExp };

export const REDACTED = '[redacted]';

/** What the `secrets` preset adds for secrets that no one expression can find. */
export interface Detector {
  mask(text: string): string;
  /** A copy of an object or array with a value hidden, if its other members say that it is a secret. */
  screen<Value extends object>(value: Value): Value | undefined;
}

/** What a contract lists at one place of a record. Where it allows everything, there is no listing. */
export interface Listing {
  /** The listing below a key, or `unlisted`. */
  field(key: string): Listing | undefined | 'unlisted';
  items(): Listing | undefined;
  /** What to report of a key that is not listed, the first time that it is seen. */
  firstSight(key: string): Error | undefined;
  /** Whether it describes an object. */
  readonly hasFields: boolean;
  /** Whether an Error at this place is shown whole, whatever the listing says. */
  readonly showsErrors: boolean;
}

/** What `onlyIn` gives. */
export interface Guard {
  listingFor(name: string): Listing;
}

/** A place in a record. It remembers the verdict on each key below it, so a key costs one look-up. */
export interface Place {
  /** The keys that lead here, each after a NUL. Kept only if a rule has a path. */
  path: string;
  listing: Listing | undefined;
  /** Whether the value here is hidden, with all inside it. */
  hides: boolean;
  /** Reports a field that is hidden because the contract lacks it. */
  report: (() => void) | undefined;
  below: Map<string | number, Place>;
}

const newPlace = (path: string, listing?: Listing): Place => ({
  path,
  listing,
  hides: false,
  report: undefined,
  below: new Map(),
});

const hiddenPlace = (report?: () => void): Place => ({ ...newPlace(''), hides: true, report });

const HIDDEN = /* @__PURE__ */ hiddenPlace();
/** The verdicts are forgotten after so many, for keys that never repeat. */
const MAX_VERDICTS = 10_000;
/** Of a longer key, the rules see only the end. */
const KEY_TAIL = 256;

const withFlags = (pattern: RegExp, extra: string) =>
  new RegExp(pattern, pattern.flags.replace(/[gy]/g, '') + extra);

type AnyRule = RedactRule & Partial<Detector & Guard> & { text?: unknown };

/** Decides which places of a record are hidden, and masks the secrets in strings. */
export class Redactor {
  /** Whether any rule looks inside strings. */
  readonly masks: boolean;
  readonly screen: Detector['screen'] | undefined;
  readonly guard: Guard | undefined;
  readonly #keys: RegExp[] = [];
  readonly #paths: RegExp[] = [];
  readonly #texts: Detector['mask'][] = [];
  readonly #report: (error: Error) => void;
  #top = newPlace('');
  readonly #topsByName = new Map<string, Place>();
  #verdicts = 0;

  constructor(rules: readonly RedactRule[], report: (error: Error) => void) {
    this.#report = report;
    for (const rule of rules as readonly AnyRule[]) {
      if (rule instanceof RegExp) this.#keys.push(withFlags(rule, ''));
      else if (rule?.text instanceof RegExp) {
        const pattern = withFlags(rule.text, 'g');
        this.#texts.push((text) => text.replace(pattern, REDACTED));
      } else if (rule?.mask) {
        this.#texts.push(rule.mask);
        this.screen = rule.screen;
      } else if (rule?.listingFor) {
        if (this.guard) throw new TypeError('cologne: option "redact" takes one onlyIn rule; got two');
        this.guard = rule as Guard;
      } else this.#addPath(rule);
    }
    this.masks = this.#texts.length > 0;
  }

  #addPath(rule: unknown): void {
    const path = isString(rule) ? rule.replace(/\[["']?(.*?)["']?\]/g, '.$1').replace(/^\./, '') : '';
    if (path.split('.').includes(''))
      refuse('a rule of option "redact"', 'a key, a dotted path, a RegExp or { text: RegExp }', rule);
    // A rule's dot also matches a dot inside a key, as in `db.password`.
    const source = wildcard(path, '[^\\0]*').replaceAll('\\.', '[.\\0]');
    if (path.includes('.')) this.#paths.push(new RegExp(`^\\0${source}$`, 'i'));
    else this.#keys.push(new RegExp(`(^|\\.)${source}$`, 'i'));
  }

  /** The top of a record of this name. Without a name, no contract applies. */
  topOf(name: string | undefined): Place {
    if (!this.guard || name === undefined) return this.#top;
    let top = this.#topsByName.get(name);
    if (!top) {
      top = newPlace('', this.guard.listingFor(name));
      this.#countVerdict();
      this.#topsByName.set(detached(name), top);
    }
    return top;
  }

  /** The place below a key, or below the index of an item. */
  enter(place: Place, key: string | number): Place {
    return place.below.get(key) ?? this.#decide(place, key);
  }

  /** The same place, under the other rules alone. */
  withoutListing(place: Place): Place {
    return this.#placeAt(place.path, undefined);
  }

  mask(text: string): string {
    for (const mask of this.#texts) text = mask(text);
    return text;
  }

  #decide(place: Place, key: string | number): Place {
    if (place.hides) return place;
    const tail = detached(`${key}`.slice(-KEY_TAIL));
    const path = this.#paths.length > 0 ? `${place.path}\0${tail}` : '';
    const isRuledOut =
      this.#keys.some((rule) => rule.test(tail)) || this.#paths.some((rule) => rule.test(path));
    const next = isRuledOut ? HIDDEN : this.#below(place.listing, key, path);
    if (tail.length < KEY_TAIL) place.below.set(isString(key) ? tail : key, next);
    this.#countVerdict();
    return next;
  }

  #below(listing: Listing | undefined, key: string | number, path: string): Place {
    const listed = isString(key) ? listing?.field(key) : listing?.items();
    if (listed !== 'unlisted') return this.#placeAt(path, listed);
    let isReported = false;
    return hiddenPlace(() => {
      const error = isReported ? undefined : listing?.firstSight(`${key}`);
      isReported = true;
      if (error) this.#report(error);
    });
  }

  /** With no path and no listing, all places have the same verdicts. */
  #placeAt(path: string, listing: Listing | undefined): Place {
    return path || listing ? newPlace(path, listing) : this.#top;
  }

  #countVerdict(): void {
    if (++this.#verdicts % MAX_VERDICTS > 0) return;
    this.#top = newPlace('');
    this.#topsByName.clear();
  }
}
