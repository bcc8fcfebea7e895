import { Cologne, Formatters } from 'cologne';
import { describe, expect, test } from 'vitest';

const build = (message, level = 6, meta = {}) =>
  Object.freeze(
    new Cologne({ from: 'Server Logger' }).buildLog(message, level, {
      _timestamp: 1453355436505123000n,
      ...meta,
    }),
  );
const token = (formatString, record, options) =>
  new Formatters.Token({ formatString, ...options }).format(record);

describe('Simple', () => {
  test('prints the time, level, name and message', () => {
    expect(new Formatters.Simple().format(build('hello world'))).toBe(
      '[2016-01-21T05:50:36.505Z][INFO] Server Logger: hello world',
    );
  });

  test.for([31, 31, 31, 31, 33, 37, 34, 32].map((code, level) => [level, code]))(
    'colours level %i with %i',
    ([level, code]) => {
      const record = build('x', level);
      expect(new Formatters.Simple({ colorize: true }).format(record)).toContain(
        `[\x1b[${code}m${record._levelString.toUpperCase()}\x1b[0m]`,
      );
    },
  );
});

describe('Token', () => {
  test('prints the message by default, and any value by name', () => {
    const record = build('{{_from}} $&', 0, { n: 0, user: { id: 7 }, 'a.b': false });
    expect(new Formatters.Token().format(record)).toBe('{{_from}} $&');
    expect(token('{{_level}} {{n}} {{user}} {{user.id}} {{a.b}}', record)).toBe('0 0 {"id":7} 7 false');
    expect(token('{{none}} {{constructor}} {{_ansi:none}}', record)).toBe(
      '{{none}} {{constructor}} {{_ansi:none}}',
    );
  });

  test('prints the time as a date or raw', () => {
    expect(token('{{_timestamp}}', build('x'))).toBe('2016-01-21T05:50:36.505Z');
    expect(token('{{_timestamp}}', build('x'), { isoDate: false })).toBe('1453355436505123000');
  });

  test.for([[/<(.*?)>/g], [/<(.*?)>/], ['<(.*?)>']])('takes the replaceRule %s', ([replaceRule]) => {
    expect(token('<_level> <message> {{message}}', build('x'), { replaceRule })).toBe('6 x {{message}}');
  });

  test('knows every ANSI token', () => {
    const colors = {
      black: 30,
      red: 31,
      green: 32,
      yellow: 33,
      blue: 34,
      magenta: 35,
      cyan: 36,
      white: 37,
      default: 39,
    };
    const codes = {
      reset: 0,
      bold: 1,
      italics: 3,
      underline: 4,
      inverse: 7,
      strikethrough: 9,
      bold_off: 22,
      italics_off: 23,
      underline_off: 24,
      inverse_off: 27,
      strikethrough_off: 29,
      ...colors,
    };
    for (const [name, code] of Object.entries(colors)) codes[`${name}_bg`] = code + 10;
    for (const [name, code] of Object.entries(codes))
      expect(token(`{{_ansi:${name}}}`, build('x')), name).toBe(`\x1b[${code}m`);
    expect([0, 1, 2, 3, 4, 5, 6, 7].map((level) => token('{{_ansi:_level}}', build('x', level)))).toEqual(
      [31, 31, 31, 31, 33, 34, 34, 32].map((code) => `\x1b[${code}m`),
    );
  });
});

const formatters = () => [new Formatters.Simple(), new Formatters.Token(), new Formatters.Pretty()];

test('text formats draw indentation, separators and, where wanted, colour', () => {
  for (const formatter of formatters()) {
    expect(formatter.format(build('x', 6, { _indentLevel: 3, _color: 'cyan' }))).toMatch(/ {6}x$/);
    expect(formatter.format(build('', 6, { _separator: true }))).toMatch(/={60}$/);
  }
  for (const formatter of [new Formatters.Simple({ colorize: true }), ...formatters().slice(1)]) {
    expect(formatter.format(build('x', 6, { _color: 'cyan' }), { color: true })).toContain(
      '\x1b[36mx\x1b[0m',
    );
  }
});

test('OUT-2, OUT-5: no text of a record forges a line or drives the terminal', () => {
  const evil = 'a\r\n[FORGED]\x1b[2J\x9b\u2028\u202e';
  const error = Object.assign(new Error(evil), { name: evil, [evil]: evil });
  const record = build(evil, 6, {
    _from: evil,
    _color: evil,
    _sequence: { id: evil, direction: 'step', elapsed: 0 },
    _caller: { file: evil, line: 1 },
    [evil]: evil,
    nested: { [evil]: [evil, error] },
  });
  const all = new Formatters.Token({
    formatString: '{{_from}}{{message}}{{nested}}{{_color}}{{_sequence.id}}',
  });
  for (const formatter of [...formatters(), all, new Formatters.Json()]) {
    const text = formatter.format(record);
    expect(text).toContain('[FORGED]\\u001b[2J\\u009b\\u2028\\u202e');
    expect(text.replaceAll('\n    │ ', '')).not.toMatch(/[\0-\x1f\x9b\u2028\u202e]/);
  }
});
