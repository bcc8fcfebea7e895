/** A string with characters of its own. A slice keeps the whole of its source alive, and a cache must not do that. */
export const detached = (text: string): string => ` ${text}`.slice(1);

/** Replaces half a surrogate pair by U+FFFD. Its JSON escape is legal, but jq and others stop reading at it. */
export const wellFormed = (text: string): string => text.toWellFormed?.() ?? text;
