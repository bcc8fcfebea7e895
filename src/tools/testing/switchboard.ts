import type { Hooks, Provider } from '../../core/provider.js';
import { isCologne } from '../../core/recognize.js';
import { PACKAGE_VERSION } from '../../generated/constants.js';
import cologne from '../../platform/own.js';
import { METHODS } from '../../protocol/methods.js';
import { fieldsOf } from '../../record/header.js';
import type { Logger, LogRecord } from '../../record/types.js';
import { shared, TAP } from '../../support/global.js';

interface Listener {
  /** Absent once it has stopped listening. */
  hear: ((record: LogRecord) => void) | undefined;
  undo(): void;
}

/** Leads records to the captures that are running. */
class Switchboard {
  readonly #listeners: Listener[] = [];
  readonly #tapped = new Set<Provider>();
  // One provider serves all captures: a library that loads during one keeps its log function for the next.
  readonly #own = cologne.create();
  readonly #collector: Logger = {
    log: (...records) => {
      for (const record of records) {
        if (this.#listeners.length === 0) this.#passOn(record);
        for (const { hear } of this.#listeners) hear?.(record);
      }
    },
  };

  /** Starts listening, and returns the function that stops. */
  connect(hear: (record: LogRecord) => void): () => void {
    const before = Object.getOwnPropertyDescriptor(process, 'logging');
    const installed = process.logging;
    const provider = isCologne(installed) ? installed : this.#own;
    if (provider !== installed) {
      const writable = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(process, 'logging', { value: provider, ...writable });
    }
    // The code under test may also call the package itself, without having installed it.
    const untaps = (provider === this.#own ? [provider, cologne] : [provider]).map((each) =>
      this.#hear(each),
    );
    const undo = () => {
      for (const untap of untaps) untap?.();
      if (before) Object.defineProperty(process, 'logging', before);
      else delete process.logging;
    };

    const listener: Listener = { hear, undo };
    this.#listeners.push(listener);
    return () => {
      listener.hear = undefined;
      // Changes are undone newest first, in whatever order the captures end.
      while (this.#listeners.length > 0 && !this.#listeners.at(-1)?.hear) this.#listeners.pop()?.undo();
    };
  }

  #hear(provider: Provider): (() => void) | undefined {
    if (provider === this.#own) {
      // An earlier test may have configured it through `process.logging`.
      provider.configure({
        loggers: [this.#collector],
        fields: {},
        redact: [],
        limits: {},
        caller: false,
        template: false,
      });
      provider.setLevel('debug');
      return undefined;
    }
    if (this.#tapped.has(provider)) return undefined;
    this.#tapped.add(provider);
    const untap = (provider as Provider & Hooks)[TAP](this.#collector);
    return () => {
      this.#tapped.delete(provider);
      untap();
    };
  }

  /** Between captures, a library that holds one of our log functions reaches whatever is installed. */
  #passOn(record: LogRecord): void {
    const installed = process.logging;
    if (installed === this.#own) return;
    const { _from, _level, message } = record;
    if (isCologne(installed)) installed.log(record);
    else if (installed?.spec) installed(_from).child(fieldsOf(record))[METHODS[_level]](message);
    // A Core provider may look for names in any message, so the finished text travels as a value.
    else installed?.(_from)('%text', { text: message });
  }
}

export const switchboard = (): Switchboard => shared(`captures@${PACKAGE_VERSION}`, () => new Switchboard());
