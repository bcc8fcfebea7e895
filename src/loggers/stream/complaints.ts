import { newRecord } from '../../record/header.js';
import { WARNING } from '../../record/levels.js';
import type { Formatter } from '../../record/types.js';
import { escapeControls } from '../../support/escape.js';
import { shared } from '../../support/global.js';

/** The JSON formatters of the loggers on the standard streams. A logger that writes text leaves `false`. */
export const standardFormats: { stderr?: Formatter | false; stdout?: Formatter | false } = shared(
  'standardFormats',
  () => ({}),
);

/** A line of text among JSON lines would fail validation. Containers join both streams, so stdout counts too. */
export function wordComplaint(words: string, unconfigured: Formatter | undefined): string {
  const formatter = standardFormats.stderr ?? standardFormats.stdout ?? unconfigured;
  return formatter
    ? formatter.format(newRecord('cologne', WARNING, words.replace(/^cologne: /, '')))
    : escapeControls(words);
}
