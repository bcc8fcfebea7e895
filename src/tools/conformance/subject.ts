import { readFileSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import type { Level } from '../../generated/log-json.js';
import { METHODS } from '../../protocol/methods.js';
import type { Log, ProcessLogging } from '../../protocol/types.js';
import { PROTOCOL_VERSION } from '../../protocol/version.js';
import { DEBUG } from '../../record/levels.js';
import type { Fields } from '../../support/kinds.js';
import { hasMethod, isFunction, isObject, isString } from '../../support/options.js';
import { expectThat, fail, show } from './assertions.js';
import type { Adapter } from './types.js';

const NEWEST_MINOR = Number(PROTOCOL_VERSION.split('.')[1]);

/** The minor version of the protocol that a provider is held to: the newest, unless it says otherwise. */
export function minorOf({ spec }: ProcessLogging): number {
  if (spec === undefined) return 0;
  const named = /^1\.(\d+)\./.exec(`${spec}`)?.[1];
  return Math.min(Number(named ?? NEWEST_MINOR), NEWEST_MINOR);
}

/** What came out since the last look. */
export interface Emitted {
  records: Fields[];
  /** The lines that are not JSON objects. */
  lines: string[];
}

/** Gives timers and I/O that are due a chance to run. */
export async function nextTurn(): Promise<void> {
  await setTimeout(1);
  await setImmediate();
}

function parseObject(line: string): Fields | undefined {
  try {
    return line.startsWith('{') ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

const leavesOf = (value: unknown): string[] =>
  isObject(value) ? Object.values(value).flatMap(leavesOf) : [String(value)];

/** The provider under test, as a rule sees it. `note` is told of each call before it is made. */
export class Subject {
  /** The records that the adapter handed over as objects, not as JSON. */
  readonly inMemory = new WeakSet<object>();
  readonly #written: unknown[] = [];
  #bytesRead = 0;

  constructor(
    readonly provider: ProcessLogging,
    readonly note: (step: string) => void,
    readonly adapter: Adapter<unknown>,
    private readonly printed: string,
  ) {}

  get minor(): number {
    return minorOf(this.provider);
  }

  async connect(): Promise<void> {
    this.note("the adapter's setup()");
    await this.adapter.setup(this.provider, (...output) => void this.#written.push(...output));
    await this.setLevel(DEBUG);
    await this.output();
  }

  /** Does nothing if the adapter cannot, so a rule must not count on it. */
  async setLevel(level: Level): Promise<void> {
    if (!this.adapter.setLevel) return;
    this.note(`the adapter's setLevel(${level})`);
    await this.adapter.setLevel(this.provider, level);
  }

  open(name = 'kit'): Log {
    this.note(`provider(${show(name)})`);
    return this.#trace(this.provider(name), 'log');
  }

  #trace(real: unknown, label: string): Log {
    expectThat(isFunction(real), 'the result', real, 'a log function');
    const announce = (name: string, args: unknown[]) => this.note(`${name}(${args.map(show).join(', ')})`);
    const log = (...args: unknown[]) => {
      announce(label, args);
      real(...args);
    };
    const members = [...METHODS, 'enabled', 'child'].map((name) => [
      name,
      (...args: unknown[]) => {
        announce(`${label}.${name}`, args);
        if (!hasMethod(real, name)) fail('there is no such method');
        const result = Reflect.apply(Reflect.get(real, name), real, args);
        return name === 'child' ? this.#trace(result, 'child') : result;
      },
    ]);
    return Object.assign(log, Object.fromEntries(members));
  }

  async output(): Promise<Emitted> {
    await this.adapter.flush?.(this.provider);
    await nextTurn();
    const printed = readFileSync(this.printed).subarray(this.#bytesRead);
    this.#bytesRead += printed.length;
    // What is printed counts only where nothing is written: a provider may well do both.
    const items = this.#written.length > 0 ? this.#written.splice(0) : [printed.toString()];
    const output: Emitted = { records: [], lines: [] };
    for (const item of items) {
      if (isObject(item) && !ArrayBuffer.isView(item)) {
        this.inMemory.add(item);
        output.records.push(item);
        continue;
      }
      const text = isString(item) ? item : new TextDecoder().decode(item as Uint8Array);
      for (const line of text.split(/\r?\n/)) {
        const record = parseObject(line);
        if (record) output.records.push(record);
        else if (line) output.lines.push(stripVTControlCharacters(line));
      }
    }
    return output;
  }

  /** What came out since the last look, as a text for each line or record, whatever the format. */
  async texts(): Promise<string[]> {
    const { records, lines } = await this.output();
    return [...records.map((record) => leavesOf(record).join(' ')), ...lines];
  }

  async expectValid(record: Fields): Promise<void> {
    // Loaded here, so that only the rules that ask wait for Ajv.
    const { validate } = await import('../validate/validate.js');
    const { valid, errors } = validate(record);
    if (!valid) fail(`gave an invalid record: ${errors.map((error) => error.message).join('; ')}`);
  }

  /** The one record that came out since the last look. */
  async record(): Promise<Fields> {
    const { records, lines } = await this.output();
    if (records.length === 1) return records[0] as Fields;
    if (records.length > 1) fail(`gave ${records.length} records; expected one`);
    return fail(lines.length > 0 ? `gave the text ${show(lines[0])}; expected a record` : 'gave no record');
  }
}
