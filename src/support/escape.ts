// Characters that end a line, drive a terminal or reorder what it shows.
const CONTROLS = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escapeOne = (character: string) =>
  character < ' '
    ? JSON.stringify(character).slice(1, -1)
    : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Spells control characters as JSON escapes, so the text stays on its line and stays text. */
export const escapeControls = (text: string): string => text.replace(CONTROLS, escapeOne);
