import { wildcard } from '../../record/names.js';

// Most keys and names are chosen by a programmer, and a contract lists them. Some are data, and it gives their form.

/** A kind of key that is data. */
export interface KeyForm {
  /** Matches the keys of this form and no others, so that an id never makes way for a field. */
  pattern: string;
  /** How many different keys of this form one object has to show, before they count as data. */
  evidence: number;
}

/** `last_4`, or `line_1` and `line_2`, are fields. A third of a kind is more likely one of many. */
const SEVERAL = 3;

const NEVER_FIELDS = [
  // Numbers, dates, times and IPv4 addresses.
  /^-?\d[\d.:/TZ+-]*$/u,
  // Hashes and UUIDs.
  /^[\da-f]{8}$|[\da-fA-F]{12}/u,
  // IPv6 and email addresses.
  /^[\da-f]*:[\da-f]*:[\da-f:.]*$/u,
  /.@./u,
  // Paths, routes and URLs.
  /(^| )\/|:\/\//u,
  /^[\s\S]{201}/u,
  // Ajv passes over this key under "properties".
  /^__proto__$/u,
];
const NUMBERED = /^([A-Za-z][A-Za-z_:#-]{0,99})(\d+)$/;
// Longer than any key of the header, which its pattern must not match.
const TOKEN = /^(?=.*\d[A-Za-z]+\d)[\w-]{13,200}$/;
/** A date or a long number among other text, such as a file's name or a telephone number. */
const AMONG_TEXT = /\d{5}|\d{4}-\d\d/u;
const LONG_NUMBER = 5;
const LONG_TOKEN = 20;

/** The form of a key that may be data. */
export function formOf(key: string): KeyForm | undefined {
  const certain = NEVER_FIELDS.find((form) => form.test(key));
  if (certain) return { pattern: certain.source, evidence: 1 };
  const [, stem, digits = ''] = NUMBERED.exec(key) ?? [];
  if (stem) {
    // The word before the number may be data too, as in the ticket `PAY-12`.
    const pattern = `^${stem.replace(/^[A-Za-z]+(?=[-:#]$)/, '[A-Za-z]+')}\\d+$`;
    if (/[-:#]$/.test(stem) || digits.length >= LONG_NUMBER) return { pattern, evidence: 1 };
    // `p50`, `p95` and `p99` stay fields, however many there are.
    return stem.endsWith('_') || digits.length === LONG_NUMBER - 1
      ? { pattern, evidence: SEVERAL }
      : undefined;
  }
  // A random token may happen to look like a word, so only its length is held to.
  if (TOKEN.test(key))
    return { pattern: `^[\\w-]{${key.length}}$`, evidence: key.length >= LONG_TOKEN ? 1 : SEVERAL };
  return AMONG_TEXT.test(key) ? { pattern: AMONG_TEXT.source, evidence: 1 } : undefined;
}

/** Parts of names that are data: numbers, dates, hashes, tokens, addresses and paths. */
export const ID =
  /^\d+$|^\d[\d.:T-]{3}|\d{4}|[-_:#]\d+$|^[\da-fA-F]{8}(-|$)|[\da-fA-F]{12}|^(?=.*\d[A-Za-z]+\d)[\w-]{12,}$|.@.|^\/|:\/\/|^__proto__$/;
const isId = (part: string) => part.length > 200 || ID.test(part);

export const patternOf = (title: string): string => `^${wildcard(title, '[^:]+')}$`;

/** A name with `*` for each id in it, and the pattern of such names if it had any. */
export function generalise(name: string): { title: string; pattern?: string } {
  const parts = name
    .split(':')
    .map((part) =>
      isId(part) ? `${/^[A-Za-z]*[g-zG-Z][A-Za-z]*[-_#](?![^@]*@)/.exec(part)?.[0] ?? ''}*` : part,
    );
  const title = parts.join(':');
  return title === name ? { title } : { title, pattern: patternOf(title) };
}
