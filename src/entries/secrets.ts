import type { RedactRule } from '../record/redaction.js';

/** Redaction rules for common secrets: `configure({ redact: [...secrets, 'user.ssn'] })`. */
export const secrets: readonly RedactRule[] = Object.freeze([
  /(password|passwd|passphrase|secret|token|authorization|cookie|credential)s?(?<!tokens)$/i,
  /(api|access|secret|private|signing|encryption)[-_]?key$/i,
  /(^|[-_.])(pass|pwd|auth|jwt|session[-_]?id|card[-_]?number|cvv|cvc)$/i,
  // Each pattern starts at a rare character or word, and bounds its repeats, so a long string stays cheap.
  // The user and password of a URL. A password may hold "@", so the last one before the path ends it.
  { text: /(?<=:\/\/)[^\s/?#"<>]{1,1024}(?=@)/ },
  { text: /(?<=\bbearer {1,8})[\w.~+/-]+=*/i },
  { text: /(?<=\bauthorization["']?[:=] ?["']?basic )[\w+/]+=*/i },
  // A secret in a query string or a connection string.
  { text: /(?<==)(?<=(?:password|passwd|pwd|secret|token|api[-_]?key|signature)=)[^\s&;#"'<>]+/i },
]);
