import { escapeControls } from '../../support/escape.js';
import { count, quote } from '../validate/problem.js';
import type { Unlogged } from './contract/coverage.js';
import { CAP_NOTE, type Finding, findingText } from './findings.js';
import { nameOf, STDIN } from './read/files.js';
import { refuseOption } from './usage.js';

export interface Summary {
  valid: boolean;
  files: number;
  /** Records read, counting each broken line as one. */
  records: number;
  invalid: number;
  skipped: number;
  empty: number;
  unreadable: number;
  /** Whether the cap kept errors out of the report. */
  truncated: boolean;
  /** The wrappers that were taken off, if any were. */
  unwrapped?: string[];
  /** For `infer --conflicts`: the fields whose types clash. */
  conflicts?: number;
  /** For `validate` with a contract: what that has and the records do not. */
  unlogged?: Unlogged[];
}

/** The text of a report, in pieces, so that none has to be held in memory. */
export interface Report {
  finding(finding: Finding, index: number): string;
  summary(summary: Summary, findings: number): string;
}

const MAX_UNLOGGED = 20;

function firstFew(items: string[]): string[] {
  const more = items.length - MAX_UNLOGGED;
  return more > 0 ? [...items.slice(0, MAX_UNLOGGED), `and ${more} more (--format json lists all)`] : items;
}

function unloggedText(unlogged: Unlogged[]): string {
  if (unlogged.length === 0) return '';
  const lines = unlogged.map(
    ({ name, fields }) => `${quote(name)}: ${fields ? firstFew(fields).join(', ') : 'no record'}`,
  );
  return `In the contract, but not logged in this run:\n${firstFew(lines)
    .map((line) => `  ${escapeControls(line)}\n`)
    .join('')}`;
}

function summaryText({
  valid,
  files,
  records,
  invalid,
  skipped,
  empty,
  unreadable,
  truncated,
  unwrapped,
  conflicts = 0,
  unlogged = [],
}: Summary): string {
  const parts = [
    count(records, 'record') + (files > 1 ? ` in ${count(files, 'file')}` : ''),
    invalid > 0 && `${invalid.toLocaleString('en-US')} invalid`,
    conflicts > 0 && `${count(conflicts, 'field')} with clashing types`,
    skipped > 0 && `${count(skipped, 'other line')} skipped`,
    empty > 0 && count(empty, 'empty file'),
    unreadable > 0 && count(unreadable, 'unreadable file'),
  ];
  return `${valid ? 'Valid' : 'Failed'}: ${parts.filter(Boolean).join(', ')}.${unwrapped ? ` Unwrapped: ${unwrapped.join(', ')}.` : ''}${truncated ? ` ${CAP_NOTE}` : ''}\n${unloggedText(unlogged)}`;
}

// GitHub's runner decodes these in a workflow command, and takes a bare ":" or "," for the end of a property.
const githubData = (text: string) => escapeControls(text).replaceAll('%', '%25');
const githubProperty = (text: string) => githubData(text).replace(/[:,]/g, encodeURIComponent);

function annotation(finding: Finding, title: string): string {
  const { file, line, column } = finding;
  const place = file === nameOf(STDIN) ? {} : { file, line, col: column };
  const properties = Object.entries({ ...place, title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${githubProperty(`${value}`)}`);
  // The job's log shows the message alone, so that names the place too.
  return `::error ${properties.join(',')}::${githubData(findingText(finding))}\n`;
}

const JSON_START = '{"errors":[';

const reports = (command: string): Record<string, Report> => ({
  text: { finding: (finding) => `${escapeControls(findingText(finding))}\n`, summary: summaryText },
  github: { finding: (finding) => annotation(finding, `cologne ${command}`), summary: summaryText },
  json: {
    finding: (finding, index) =>
      `${index > 0 ? ',' : JSON_START}\n${escapeControls(JSON.stringify(finding))}`,
    summary: (summary, findings) =>
      `${findings > 0 ? '\n' : JSON_START}],${escapeControls(JSON.stringify(summary)).slice(1)}\n`,
  },
});

export function reportIn(format: string, command: string): Report {
  return (
    new Map(Object.entries(reports(command))).get(format) ??
    refuseOption('format', 'text, json or github', format)
  );
}
