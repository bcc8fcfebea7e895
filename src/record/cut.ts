import type { Redactor } from './redaction.js';

/** How far past a cut a secret may reach and still be recognised. */
const MASK_MARGIN = 2048;
const CUT_MARK = /…\[cut (\d+) characters]$/;
const LONGEST_MARK = 40;

/** Masks secrets in `text` and cuts it to `max` characters. `more` counts those that were cut already. */
export function boundText(text: string, max: number, redactor: Redactor | undefined, more = 0): string {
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
  const [mark, count] = CUT_MARK.exec(text.slice(-LONGEST_MARK)) ?? [];
  if (mark) {
    length += Number(count) - mark.length;
    max = Math.min(max, text.length - mark.length);
  }
  const kept = text.slice(0, max).replace(/[\ud800-\udbff]$/, '');
  // Joining copies the characters. A slice alone would keep the whole input alive.
  return [kept, `…[cut ${length - kept.length} characters]`].join('');
}
