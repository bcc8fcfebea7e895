/** The one list of names whose values are secrets. Keys, text and pairs are all held against it. */
export const NAMES: readonly RegExp[] = [
  /password|passwd|passphrase/i,
  /(secret|token|authorization|cookie|credential)s?(?<!tokens)]?$/i,
  /(api|access|secret|private|signing|encryption)[-_]?key]?$/i,
  /(^|[-_.[])(pass|pwd|auth|jwt|session[-_]?id|card[-_]?number|cvv|cvc)]?$/i,
  /[a-z](Pass|Pwd)$/,
];

export const isSecretName = (name: string): boolean => NAMES.some((pattern) => pattern.test(name));

/** As a key, `sig` may be a signal and `signature` a function's. In a query they are what makes a URL work. */
export const isSignature = (name: string): boolean => /signature$|(^|[-_.])sig$/i.test(name);
