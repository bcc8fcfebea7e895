const COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

const CODES = new Map([
  ['reset', 0],
  ['default', 39],
  ['default_bg', 49],
  ['gray', 90],
  ['grey', 90],
  ['bold', 1],
  ['bold_off', 22],
]);
for (const [effect, code] of Object.entries({ italics: 3, underline: 4, inverse: 7, strikethrough: 9 })) {
  CODES.set(effect, code).set(`${effect}_off`, code + 20);
}
for (const [index, color] of COLORS.entries()) CODES.set(color, 30 + index).set(`${color}_bg`, 40 + index);

/** The escape sequence for a colour or an effect, if there is one of that name. */
export const ansi = (name: string): string | undefined =>
  CODES.has(name) ? `\x1b[${CODES.get(name)}m` : undefined;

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
