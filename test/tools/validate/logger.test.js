import { Loggers } from 'cologne';
import { validating } from 'cologne/validate';
import { expect, test, vi } from 'vitest';
import { setup } from '../../support/index.js';

const schema = { required: ['requestId'] };

test('an invalid record is reported to onError, and still delivered', () => {
  const memory = new Loggers.Memory();
  const { log, errors } = setup({ loggers: [validating(memory, { schema })] });
  log('good', { requestId: 1 });
  log('bad');
  expect(memory.records.map((record) => record.message)).toEqual(['good', 'bad']);
  expect(errors).toMatchObject([{ name: 'InvalidRecordError', errors: [{ field: 'requestId' }] }]);
  expect(errors[0].record).toBe(memory.records[1]);
});

test('onInvalid takes the reports, and its own failure costs no record', async () => {
  const memory = new Loggers.Memory();
  const onInvalid = vi.fn(() => {
    throw new Error('handler');
  });
  const { log, errors } = setup({ loggers: [validating(memory, { schema, onInvalid })] });
  log('bad');
  expect(onInvalid).toHaveBeenCalledOnce();
  expect(memory.records).toHaveLength(1);
  await expect.poll(() => errors).toMatchObject([{ message: 'handler' }]);
});

test('flush, close, attach and a rejection pass through the wrapper', async () => {
  const inner = {
    log: () => Promise.reject(new Error('write')),
    flush: vi.fn(),
    close: vi.fn(),
    attach: (report) => report(new Error('attached')),
  };
  const { provider, log, errors } = setup({ loggers: [] });
  provider.addLogger(validating(inner));
  log('hello');
  await provider.flush();
  await provider.close();
  expect(errors.map((error) => error.message)).toEqual(['attached', 'write']);
  expect([inner.flush, inner.close].map((method) => method.mock.calls.length)).toEqual([1, 1]);
});

test('a wrong configuration throws at once', () => {
  expect(() => validating({ schema })).toThrow('an object with a log() method');
  expect(() => validating(new Loggers.Memory(), { schema: { type: 'text' } })).toThrow(
    'schema cannot be used',
  );
});
