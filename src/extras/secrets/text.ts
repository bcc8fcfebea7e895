import { REDACTED } from '../../record/redaction.js';
import { isSecretName, isSignature } from './names.js';
import { isCommon, isProse, isWord } from './prose.js';

// Each search starts at a rare character or word, looks back a bounded way, and passes over what it hides. So the
// time is linear in the length of the text.

const PRIVATE_KEY =
  /-----BEGIN[A-Z0-9 ]{0,30} PRIVATE KEY(?: BLOCK)?-----[\s\S]*?(?:-----END[A-Z0-9 ]{0,50}-----|$)/g;
// A password may hold "@", so the last one before the path ends it. It may even hold "/", "?" or "#", which only a
// port's digits would have before them.
const URL_USERS = [
  /(?<=:\/\/)[^\s/?#"<>]{1,1024}(?=@)/g,
  /(?<=:\/\/)[^\s/?#"<>:@[]{0,256}:(?!\d+[/?#])[^\s"<>@]{1,256}(?=@)/g,
];
const BEARER = /\b(bearer {1,8})([^\s"'<>\\]*[^\s"'<>\\,;)])/gi;
// A header's value alone, where it looks like base64 and not like a word.
const BASIC = /(?<=^Basic )(?=.[a-z]*[A-Z\d+/=])[\w+/]{6,}=*$/;

// JSON inside JSON has backslashes before its quotes, and JSON inside a URL has %22.
const QUOTE = String.raw`\\{0,15}["']|%22`;
const NAME = String.raw`[\w.\-[\]%\\]{0,79}[\w\]]`;
/** What stands between a name and its value. It captures the name, and the quote that closes it. */
const SEPARATORS = [
  String.raw`(?:=>?|:|%3[ad])(?<=(${NAME})(${QUOTE})? {0,4}(?:=>?|:|%3[ad]))[ \t]{0,8}`,
  // ["name", "value"] and {"name": "name", "value": "value"}
  String.raw`,(?<=\[ ?(?:${QUOTE})(${NAME})(${QUOTE}),) ?`,
  String.raw`,(?<=: ?(?:${QUOTE})(${NAME})(${QUOTE}),)\s{0,20}(?:${QUOTE})?value(?:${QUOTE})?: ?`,
  // --name value
  String.raw`--(?<![\w-]--)([a-z][\w-]{1,60}) (?!-)`,
].map((source) => new RegExp(source, 'gi'));

const OPENING = new RegExp(QUOTE, 'y');
const IN_QUERY = /[^\s&;#"'<>]*/y;
const IN_JSON = /[^\s,}\]\\"]*/y;
const IN_TEXT = /[^\s"']*/y;
const LINE = /[^\r\n'"]*/y;
const WHOLE_LINE = /[^\r\n]*/y;
const SCHEME = /(?:(basic|bearer|token|bot|apikey|negotiate|ntlm)|digest|oauth|hawk|aws4-[\w-]+) +/iy;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
const endOf = (pattern: RegExp, text: string, at: number) =>
  at + (matchAt(pattern, text, at)?.[0].length ?? 0);

/** Where a string closes. Each time text is quoted again, a backslash becomes two and a quote gains one. */
function closingOf(quote: string, text: string, start: number): number {
  const own = quote === '%22' ? 0 : quote.length - 1;
  const mark = quote.slice(own);
  for (let at = text.indexOf(mark, start); at >= 0; at = text.indexOf(mark, at + 1)) {
    let slashes = 0;
    while (at - slashes > start && text[at - slashes - 1] === '\\') slashes++;
    if (slashes % (2 * own + 2) === own) return at - own;
  }
  return text.length;
}

/** The end of the object or array that opens at `start`. */
function endOfBrackets(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    const quote = matchAt(OPENING, text, at)?.[0];
    if (quote) at = closingOf(quote, text, at + quote.length) + quote.length - 1;
    else if ('{['.includes(text.charAt(at))) depth++;
    else if ('}]'.includes(text.charAt(at)) && --depth === 0) return at + 1;
  }
  return text.length;
}

/** What to hide of the value at `at`, if anything. */
function spanOf(
  name: string,
  isQuoted: boolean,
  separator: string,
  text: string,
  at: number,
): [number, number] | undefined {
  const quote = matchAt(OPENING, text, at)?.[0];
  if (quote) {
    const end = closingOf(quote, text, at + quote.length);
    // JSON stays JSON.
    return isQuoted ? [at + quote.length, end] : [at, Math.min(text.length, end + quote.length)];
  }
  if (/[{[]/.test(text.charAt(at))) return [at, endOfBrackets(text, at)];
  if (isQuoted)
    return /^(null|true|false)\b/.test(text.slice(at, at + 6)) ? undefined : [at, endOf(IN_JSON, text, at)];

  const after = text.slice(at, at + 80);
  const isAssigned = /^(=|%3d)/i.test(separator);
  const [word = ''] = after.split(/\s/, 1);
  if (separator === ':') {
    // A host and its port, a scheme, or a nested name such as auth:login.
    if (
      after.startsWith('//') ||
      (/^[a-z]+$/i.test(name) && !/pass|pwd|cv/i.test(name) && (isWord(word) || /^\d{1,5}\b/.test(word)))
    )
      return undefined;
  } else if (isAssigned ? word.startsWith('=') : isProse(name, after)) return undefined;

  const scheme = /auth/i.test(name) ? matchAt(SCHEME, text, at) : null;
  const start = at + (scheme?.[0].length ?? 0);
  if (scheme) return [start, endOf(scheme[1] ? IN_TEXT : WHOLE_LINE, text, start)];
  const isHeader = /^:/.test(separator) && /(cookie|authorization)$/i.test(name);
  return [at, endOf(isHeader ? LINE : isAssigned ? IN_QUERY : IN_TEXT, text, at)];
}

function maskValues(text: string, separators: RegExp): string {
  let masked = '';
  let done = 0;
  separators.lastIndex = 0;
  for (let found = separators.exec(text); found; found = separators.exec(text)) {
    const [separator, written = '', quote] = found;
    // The name starts after any escape but those of brackets.
    const name = written
      .replace(/%5b/gi, '[')
      .replace(/%5d/gi, ']')
      .replace(/^.*(%[\da-f]{2}|\\[nrt]?)/i, '');
    if (!isSecretName(name) && !(isSignature(name) && /^(=|%3d)/i.test(separator))) continue;
    const [start = 0, end = 0] = spanOf(name, !!quote, separator, text, separators.lastIndex) ?? [];
    if (start >= end) continue;
    masked += text.slice(done, start) + REDACTED;
    done = separators.lastIndex = end;
  }
  return masked + text.slice(done);
}

/** Hides the secrets inside a string. */
export function mask(given: string): string {
  // Most strings, keys above all, have nothing that could set a value off.
  if (!/[ :=%,]/.test(given)) return given;
  let text = given.replace(PRIVATE_KEY, REDACTED);
  if (text.includes('@')) for (const pattern of URL_USERS) text = text.replace(pattern, REDACTED);
  text = SEPARATORS.reduce(maskValues, text).replace(BASIC, REDACTED);
  return text.replace(BEARER, (all, scheme: string, token: string) =>
    isCommon(token) || (scheme[0] === 'b' && isWord(token)) ? all : scheme + REDACTED,
  );
}
