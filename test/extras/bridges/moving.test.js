// What docs/moving.md says of pino and winston, where its examples do not show it.
import pino from 'pino';
import { expect, test } from 'vitest';
import winston from 'winston';
import { setup } from '../../support/index.js';

test('pino and Cologne differ on Errors, on a rule for a key, and on two levels', () => {
  const lines = [];
  const logger = pino(
    { level: 'trace', redact: ['password'] },
    { write: (line) => lines.push(JSON.parse(line)) },
  );
  const { log, records } = setup({ redact: ['password'] });
  for (const each of [logger, log]) {
    each.fatal({ err: new Error('a'), other: new Error('b'), password: 1, user: { password: 2 } }, 'text');
    each.trace('text');
  }
  expect(lines[0]).toMatchObject({ err: { message: 'a' }, password: '[Redacted]', user: { password: 2 } });
  expect(lines[0].other).toEqual({});
  expect(records).toMatchObject([
    { _levelString: 'crit', other: { message: 'b' }, user: { password: '[redacted]' } },
    { _levelString: 'debug' },
  ]);
});

test('winston needs formats for times and %s, and its three further levels are below info', () => {
  const lines = [];
  const log = (info, done) => done(void lines.push(JSON.parse(info[Symbol.for('message')])));
  const logger = winston.createLogger({ transports: [new winston.Transport({ log })] });
  for (const level of ['http', 'verbose', 'silly', 'info']) logger[level]('%s', 1);
  expect(lines).toEqual([{ level: 'info', message: '%s' }]);
});
