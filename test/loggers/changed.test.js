// The short way for bytes goes past `log` and `format`. Whoever has changed either has to get the records.
import { Formatters, Loggers } from 'cologne';
import { expect, test } from 'vitest';
import { setup } from '../support/index.js';

const { Json } = Formatters;
const scrub = (record) => ({ ...record, card: 'hidden' });

/** The line for one payment. `wrap` gives what the provider gets, and `later` runs once it has that. */
function lineOf({ formatter, Stream = Loggers.Stream, wrap = (logger) => logger, later }) {
  let text = '';
  const logger = new Stream({ stream: { write: (line) => (text += line) }, formatter });
  const { log, errors } = setup({ loggers: [wrap(logger)] });
  later?.(logger);
  log('paid', { card: '4111' });
  expect(errors).toEqual([]);
  return text;
}

const proxy = (method) => (target) =>
  new Proxy(target, {
    get(_, key) {
      if (key === method) return (record) => target[method](scrub(record));
      return typeof target[key] === 'function' ? target[key].bind(target) : target[key];
    },
  });
const patch = (target, method) => {
  const original = target[method];
  target[method] = (record) => original.call(target, scrub(record));
};

test.for([
  ['a Proxy round the logger', () => ({ wrap: proxy('log') })],
  [
    'a copy of its members',
    () => ({ wrap: (logger) => ({ ...logger, log: (record) => logger.log(scrub(record)) }) }),
  ],
  ['a method of the logger that is replaced late', () => ({ later: (logger) => patch(logger, 'log') })],
  ['a Proxy round the formatter', () => ({ formatter: proxy('format')(new Json()) })],
  [
    'a method of the formatter that is replaced late',
    (formatter = new Json()) => ({ formatter, later: () => patch(formatter, 'format') }),
  ],
  [
    'a subclass of the formatter, with options and fields of its own',
    () => ({
      formatter: new (class extends Json {
        style = 'compact';
        format(record) {
          return super.format(scrub(record));
        }
      })({ prefix: 'x' }),
    }),
  ],
  [
    'a subclass of the logger, with fields of its own',
    () => ({
      Stream: class extends Loggers.Stream {
        output = [];
        log(record) {
          super.log(scrub(record));
        }
      },
    }),
  ],
])('%s is not bypassed', ([, how]) => {
  expect(JSON.parse(lineOf(how())).card).toBe('hidden');
});

test('a Proxy that changes nothing keeps the dialect of its formatter', () => {
  expect(lineOf({ formatter: new Proxy(new Json({ dialect: 'gcp' }), {}) })).toContain('"severity":"INFO"');
});
