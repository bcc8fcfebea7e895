import type { Place } from './entry.js';

/** A line without its end, or a part of one that starts at `column`. */
export interface Line extends Place {
  text: string;
  /** The line goes on in the next part. */
  more?: boolean;
}

/** A step of the reader that takes lines. */
export interface Stage<Taken = Line> {
  add(line: Taken): void;
  /** In place of a line that is longer than the limit. */
  tooLong(place: Place): void;
  end(place: Place): void;
}

// A whole log may be one array on one line. Only that is handed on in parts.
export const ARRAY_START = /^\s*\[\s*\{\s*"/;

/** Ends with a line feed each record that a bare carriage return ends. No JSON string can hold one. */
export async function* withLineFeeds(texts: AsyncIterable<string>): AsyncIterable<string> {
  let held = '';
  for await (const next of texts) {
    const text = held + next;
    held = text.endsWith('}\r') ? '}\r' : text.endsWith('}') ? '}' : '';
    const ready = held ? text.slice(0, -held.length) : text;
    yield ready.includes('\r') ? ready.replace(/\}\r(?![\r\n])/g, '}\n') : ready;
  }
  yield held;
}

/** Cuts text into lines as it arrives, and holds no more than `max` characters. */
export class Lines {
  line = 1;
  readonly #max: number;
  readonly #next: Stage;
  #held = '';
  /** How much of this line has been handed on, or -1 if it is being skipped. */
  #done = 0;

  constructor(max: number, next: Stage) {
    this.#max = max;
    this.#next = next;
  }

  push(chunk: string): void {
    // A crash or a truncation can leave a hole of any size, with a whole record behind it.
    const text = chunk.includes('\0') ? chunk.replace(/\0{5,}/g, '\0\0\0\0') : chunk;
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      this.#give(this.#held + text.slice(start, end), false);
      this.line++;
      start = end + 1;
    }
    this.#held += text.slice(start);
    // One more for a carriage return.
    if (this.#held.length > this.#max + 1) this.#give(this.#held, true);
  }

  end(): void {
    if (this.#held || this.#done > 0) this.#give(this.#held, false);
    this.#next.end({ line: this.line, column: 1 });
  }

  #give(raw: string, more: boolean): void {
    const { line } = this;
    const done = this.#done;
    // Files that were joined have a mark at the start of each part.
    const start = done === 0 && raw.charCodeAt(0) === 0xfeff ? 1 : 0;
    const text = raw.slice(start, !more && raw.endsWith('\r') ? -1 : undefined);
    const isRefused = done < 0 || (done === 0 && text.length > this.#max && !ARRAY_START.test(text));
    this.#held = '';
    this.#done = !more ? 0 : isRefused ? -1 : done + text.length;
    if (!isRefused) this.#next.add({ text, line, column: done ? done + 1 : undefined, more });
    else if (done === 0) this.#next.tooLong({ line });
  }
}
