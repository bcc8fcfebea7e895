import type { Place } from './entry.js';

/** The text that has arrived and is not read yet, and the place where it starts. */
export class Cursor {
  text = '';
  at = 0;
  line = 1;
  /** Whether `text` reaches to the end of the input. */
  last = false;
  #lineStart = 0;
  #dropping = false;

  get pending(): number {
    return this.text.length - this.at;
  }

  get column(): number {
    return this.at - this.#lineStart + 1;
  }

  get place(): Place {
    return { line: this.line, column: this.column };
  }

  append(chunk: string): void {
    this.text = this.text.slice(this.at) + chunk;
    this.#lineStart -= this.at;
    this.at = 0;
    if (this.#dropping) this.dropLine();
  }

  /** Where the line that holds `from` ends, or -1 if that has not arrived yet. */
  lineEnd(from = this.at): number {
    const end = this.text.indexOf('\n', from);
    return end < 0 && this.last ? this.text.length : end;
  }

  /** Moves past the current line, which ends at `end`. */
  nextLine(end: number): void {
    this.line++;
    this.at = this.#lineStart = Math.min(end + 1, this.text.length);
  }

  /** Moves past the current line, and keeps nothing of what is still to come of it. */
  dropLine(): void {
    const end = this.lineEnd();
    this.#dropping = end < 0;
    if (end < 0) this.at = this.text.length;
    else this.nextLine(end);
  }

  moveTo(target: number): void {
    const passed = this.text.slice(this.at, target);
    for (let index = passed.indexOf('\n'); index >= 0; index = passed.indexOf('\n', index + 1)) {
      this.line++;
      this.#lineStart = this.at + index + 1;
    }
    this.at = target;
  }

  skipByteOrderMark(): void {
    if (this.text.charCodeAt(this.at) === 0xfeff) this.#lineStart = ++this.at;
  }
}
