import type { RedactRule } from '../../record/redaction.js';

const NAME = String.raw`(?:password|passwd|passphrase|pwd|\bpass|secret|token|signature|(?:api|access|secret|private)[-_]?key)`;

/** Redaction rules for common secrets: `configure({ redact: [...secrets, 'user.ssn'] })`. */
export const secrets: readonly RedactRule[] = Object.freeze([
  /password|passwd|passphrase/i,
  /(secret|token|authorization|cookie|credential)s?(?<!tokens)]?$/i,
  /(api|access|secret|private|signing|encryption)[-_]?key]?$/i,
  /(^|[-_.[])(pass|pwd|auth|jwt|session[-_]?id|card[-_]?number|cvv|cvc)]?$/i,
  /[a-z](Pass|Pwd)$/,
  // Each pattern starts at a rare character or word, and bounds its search, so a long string stays cheap.
  // The user and password of a URL. A password may hold "@", so the last one before the path ends it.
  { text: /(?<=:\/\/)[^\s/?#"<>]{1,1024}(?=@)/ },
  // It may even hold "/", "?" or "#", which only a port's digits would have before them.
  { text: /(?<=:\/\/)[^\s/?#"<>:@[]{0,256}:(?!\d+[/?#])[^\s"<>@]{1,256}(?=@)/ },
  { text: /(?<=\bbearer {1,8})[\w.~+/-]+=*/i },
  { text: /(?<=\bauthorization["']?[:=] ?["']?basic )[\w+/]+=*/i },
  // A header's value alone, where it looks like base64 and not like a word.
  { text: /(?<=^Basic )(?=.[a-z]*[A-Z\d+/=])[\w+/]{6,}=*$/ },
  // As Node prints an object, and as headers and settings are written.
  { text: /(?<=\w: )(?<=(?:password|passwd|passphrase|secret|api[-_]?key): )(?:"[^"]*"?|'[^']*'?|\S+)/i },
  { text: /(?<=\bcookie: ['"]?)[^\s='"]{1,256}=[^\r\n'"]*/i },
  // A secret in a query, a connection string or an environment; and in JSON text.
  { text: new RegExp(String.raw`(?<==)(?<=${NAME}(?:]|%5D)?=)(?:"[^"]*"?|'[^']*'?|[^\s&;#"'<>]+)`, 'i') },
  { text: new RegExp(String.raw`(?<=")(?<=${NAME}": ?")(?:[^"\\]|\\.)+`, 'i') },
]);
