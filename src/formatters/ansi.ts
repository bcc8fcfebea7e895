const CODES: Record<string, number> = { reset: 0, bold: 1, bold_off: 22, gray: 90, grey: 90 };
for (const [effect, code] of Object.entries({ italics: 3, underline: 4, inverse: 7, strikethrough: 9 }))
  Object.assign(CODES, { [effect]: code, [`${effect}_off`]: code + 20 });
for (const [color, code] of Object.entries({
  black: 30,
  red: 31,
  green: 32,
  yellow: 33,
  blue: 34,
  magenta: 35,
  cyan: 36,
  white: 37,
  default: 39,
}))
  Object.assign(CODES, { [color]: code, [`${color}_bg`]: code + 10 });

const SEQUENCES = new Map(Object.entries(CODES).map(([name, code]) => [name, `\x1b[${code}m`]));

/** The escape sequence for a colour or an effect, if there is one of that name. */
export const ansi = (name: string): string | undefined => SEQUENCES.get(name);

/** `text` in a colour; unchanged where the colour is missing or unknown. */
export function paint(color: string | false | undefined, text: string): string {
  const start = color && text && ansi(color);
  return start ? `${start}${text}\x1b[0m` : text;
}

export const levelColor = (level: number): string =>
  level < 4 ? 'red' : level < 5 ? 'yellow' : level < 7 ? 'blue' : 'green';

/** A number that stays the same for the same text, in every process. */
export function hash(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum = (sum * 31 + text.charCodeAt(index)) % 1_000_003;
  return sum;
}
