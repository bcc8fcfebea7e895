import type { Redactor } from './redaction.js';

/** Masks secrets in `text` and cuts it to `max` characters. `more` counts those that were cut already. */
export function boundText(text: string, max: number, redactor: Redactor | undefined, more = 0): string {
  // How far past a cut a secret may reach and still be recognised.
  const MASK_MARGIN = 2048;
  let length = text.length + more;
  if (redactor?.masks) {
    const head = text.slice(0, max + MASK_MARGIN);
    const open = head.length < length;
    text = redactor.mask(head);
    length += text.length - head.length;
    if (open) max = Math.min(max, Math.max(0, text.length - MASK_MARGIN));
  }
  if (length <= max) return text;
  // Text that was cut before, as a field is on its way into the message, adds up to one count.
  // The ellipsis is escaped because one character outside ASCII makes Node load the whole file more slowly.
  const earlier = /\u2026\[cut (\d+) characters]$/.exec(text.slice(-40));
  if (earlier) {
    length += Number(earlier[1]) - earlier[0].length;
    max = Math.min(max, text.length - earlier[0].length);
  }
  const kept = text.slice(0, max).replace(/[\ud800-\udbff]$/, '');
  // Joining copies the characters. A slice alone would keep the whole input alive.
  return [kept, `…[cut ${length - kept.length} characters]`].join('');
}
