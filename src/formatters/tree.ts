import { type ErrorFields, isErrorFields } from '../record/text.js';
import { escapeControls } from '../support/escape.js';
import { isObject, isString } from '../support/options.js';
import { paint } from './ansi.js';

const INLINE_WIDTH = 72;

/** A string stands bare where it cannot be taken for anything else. */
export const leafText = (value: unknown): string =>
  escapeControls(
    isString(value) && /^(?!(true|false|null|[-\d.]+)$)[^\s"=,{}[\]]+$/.test(value)
      ? value
      : `${JSON.stringify(value)}`,
  );

/** A value on one line, unless it is long, or holds an Error or a line break. */
export function inline(value: unknown, room = INLINE_WIDTH): string | undefined {
  if (!isObject(value))
    return isString(value) && (value.length > room || value.includes('\n')) ? undefined : leafText(value);
  if (isErrorFields(value)) return undefined;
  const list = Array.isArray(value);
  let text = '';
  for (const key of Object.keys(value)) {
    const member = text.length < room ? inline(value[key], room - text.length - 2) : undefined;
    if (member === undefined) return undefined;
    text += `${text && ', '}${list ? '' : `${leafText(key)}: `}${member}`;
  }
  return text.length > room ? undefined : list ? `[${text}]` : `{${text}}`;
}

const OTHERS_FRAME = /\bnode[:_]|<anonymous>\)?$/;

const indented = (lines: string[]) => lines.map((line) => `  ${line}`);

/** Draws what does not fit on a record's own line. */
export class Tree {
  constructor(
    readonly maxLines: number,
    readonly color: boolean | undefined,
    /** The record's message, which is shown already. */
    readonly message: string,
  ) {}

  cut(lines: string[]): string[] {
    const more = lines.length - this.maxLines;
    if (more <= 0) return lines;
    return [
      ...lines.slice(0, this.maxLines),
      paint(this.color && 'gray', `… ${more} more line${more > 1 ? 's' : ''}`),
    ];
  }

  /** The lines of one field. Data is cut as a whole; of an Error each stack is, so no cause gets lost. */
  field(label: string, value: unknown, top = true): string[] {
    const head = paint(this.color && 'gray', `${label}:`);
    if (isErrorFields(value)) return this.#error(head, value);
    const short = inline(value);
    if (short !== undefined) return [`${head} ${short}`];
    const body = isObject(value)
      ? Object.keys(value).flatMap((key) =>
          this.field(Array.isArray(value) ? key : leafText(key), value[key], false),
        )
      : `${value}`.split(/\r?\n/).map(escapeControls);
    if (body.length === 1 && !isObject(value)) return [`${head} ${body[0]}`];
    return [head, ...indented(top ? this.cut(body) : body)];
  }

  #error(head: string, { name, message, stack, cause, errors, ...own }: ErrorFields): string[] {
    const [title, ...more] = `${name}: ${message}`
      .split(/\r?\n/)
      .map((line) => paint(this.color && 'red', escapeControls(line)));
    // V8 starts a stack with the name and message, which are shown already. The application's frames stand out.
    const start = stack.search(/^ +at /m);
    const frames = (start >= 0 ? stack.slice(start) : stack.replace(`${name}: ${message}`, ''))
      .split(/\r?\n/)
      .filter(Boolean)
      .map((line) => paint(this.color && OTHERS_FRAME.test(line) && 'gray', escapeControls(line.trim())));
    const inner = Array.isArray(errors)
      ? errors.flatMap((error, index) => this.field(`errors[${index}]`, error))
      : errors === undefined
        ? []
        : this.field('errors', errors);
    return [
      `${head} ${title}`,
      ...indented([
        ...this.cut([...(message === this.message ? [] : more), ...frames]),
        ...this.cut(Object.keys(own).flatMap((key) => this.field(leafText(key), own[key], false))),
        ...inner,
      ]),
      ...(cause === undefined ? [] : this.field('caused by', cause)),
    ];
  }
}
