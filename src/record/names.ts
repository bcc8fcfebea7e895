/** The source of a regular expression for `pattern`, in which `*` stands for `star`. */
export const wildcard = (pattern: string, star: string): string =>
  pattern.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, star);

/** Matches the names that fit `pattern`, and every name nested below them. */
export const namePattern = (pattern: string): RegExp => new RegExp(`^${wildcard(pattern, '.*')}(:|$)`, 's');
