import { type ErrorFields, isErrorFields } from '../record/text.js';
import { isObject, isString } from '../support/options.js';
import { paint } from './ansi.js';
import { linesOf, spelled } from './drawing.js';

const INLINE_WIDTH = 72;
const BARE = /^(?!(?:true|false|null|[-\d.]+)$)[^\s"=,{}[\]]+$/;

/** A string stands bare where it cannot be taken for anything else. */
export function leafText(value: unknown): string {
  if (Number.isFinite(value)) return `${value}`;
  return spelled(isString(value) && BARE.test(value) ? value : `${JSON.stringify(value)}`);
}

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
const STEP = '  ';

/** Collects the lines for what does not fit on a record's own line. */
export class Tree {
  readonly lines: string[] = [];

  constructor(
    readonly maxLines: number,
    readonly color: boolean | undefined,
    /** The record's message, which is shown already. */
    readonly message: string,
  ) {}

  /** Cuts the lines from `start` on to `maxLines`. */
  cut(start: number, indent = ''): void {
    const more = this.lines.length - start - this.maxLines;
    if (more <= 0) return;
    this.lines.length -= more;
    this.lines.push(indent + paint(this.color && 'gray', `… ${more} more line${more > 1 ? 's' : ''}`));
  }

  /**
   * Adds one field, which is `short` on one line if it fits there. Data is cut as a whole; of an Error each stack is,
   * so no cause gets lost.
   */
  field(label: string, value: unknown, short: string | undefined, indent = '', isCut = true): void {
    const { lines } = this;
    const head = indent + paint(this.color && 'gray', `${label}:`);
    if (short !== undefined) lines.push(`${head} ${short}`);
    else if (isErrorFields(value)) this.#error(head, value, indent);
    else if (isString(value) && !value.includes('\n')) lines.push(`${head} ${spelled(value)}`);
    else {
      const start = lines.push(head);
      if (isObject(value)) this.#members(value, indent + STEP);
      else for (const line of linesOf(`${value}`)) lines.push(indent + STEP + spelled(line));
      if (isCut) this.cut(start, indent + STEP);
    }
  }

  #members(holder: Record<string, unknown>, indent: string): void {
    for (const key of Object.keys(holder))
      this.field(
        Array.isArray(holder) ? key : leafText(key),
        holder[key],
        inline(holder[key]),
        indent,
        false,
      );
  }

  #error(head: string, { name, message, stack, cause, errors, ...own }: ErrorFields, indent: string): void {
    const { lines, color } = this;
    const inner = indent + STEP;
    const [title, ...more] = linesOf(`${name}: ${message}`).map((line) =>
      paint(color && 'red', spelled(line)),
    );
    const stackStart = lines.push(`${head} ${title}`);
    if (message !== this.message) for (const line of more) lines.push(inner + line);
    // V8 starts a stack with the name and message, which are shown already. The application's frames stand out.
    const start = stack.search(/^ +at /m);
    for (const frame of linesOf(start >= 0 ? stack.slice(start) : stack.replace(`${name}: ${message}`, ''))) {
      if (frame)
        lines.push(inner + paint(color && OTHERS_FRAME.test(frame) && 'gray', spelled(frame.trim())));
    }
    this.cut(stackStart, inner);
    const ownStart = lines.length;
    this.#members(own, inner);
    this.cut(ownStart, inner);
    if (Array.isArray(errors)) {
      for (const [index, error] of errors.entries())
        this.field(`errors[${index}]`, error, inline(error), inner);
    } else if (errors !== undefined) this.field('errors', errors, inline(errors), inner);
    if (cause !== undefined) this.field('caused by', cause, inline(cause), indent);
  }
}
