import { setTimeout as sleep } from 'node:timers/promises';
import { Loggers } from 'cologne';
import { getLogger } from 'cologne/facade';
import { sequencer } from 'cologne/routing';
import { expect, onTestFinished, test } from 'vitest';
import { fieldsOf, setup } from '../support/index.js';

const messages = (records) => records.map(({ message }) => message);

test('withLevel holds for one async flow, in logs that were made earlier and in the facade', async () => {
  const { provider, log, records } = setup({ level: 'info' });
  process.logging = provider;
  onTestFinished(() => delete process.logging);
  const logs = [log, log.child({ a: 1 }), log.child('db'), getLogger('library')];
  const flow = async (name) => {
    for (const each of logs) {
      await sleep(1);
      each.debug(name);
      each(`${name} ${each.enabled('debug')}`);
    }
    return name;
  };
  const names = await Promise.all([
    flow('a'),
    provider.withLevel('debug', () => flow('b')),
    provider.withLevel('warn', () => flow('c')),
  ]);
  expect(names).toEqual(['a', 'b', 'c']);
  expect(messages(records).sort()).toEqual(['a false', 'b', 'b true'].flatMap((text) => Array(4).fill(text)));
});

test('its rules win over all others for the names that they cover, and the innermost first', () => {
  const { provider } = setup();
  provider.setLevel('db=off,web=error,other=notice');
  const lowest = () => ['db', 'web', 'other'].map((name) => [7, 6, 5, 4, 3].find(provider(name).enabled));
  provider.withLevel('db=debug,web=info', () => {
    expect(lowest()).toEqual([7, 6, 5]);
    provider.withContext({ a: 1 }, () =>
      provider.withLevel('d*=warn', () => expect(lowest()).toEqual([4, 6, 5])),
    );
  });
  expect(lowest()).toEqual([undefined, 3, 5]);
});

test("a logger's own level still narrows, also when it changes inside the flow", () => {
  const [all, warnings] = [new Loggers.Memory(), new Loggers.Memory()];
  const { provider, log } = setup({ level: 'error', loggers: [] });
  provider.addLogger(warnings, { level: 'warn' });
  provider.withLevel('debug', () => {
    expect([log.enabled('warn'), log.enabled('info')]).toEqual([true, false]);
    provider.addLogger(all);
    log.debug('detail');
    log.warn('careful');
    provider.log({ ...all.records[0], message: 'passed on' });
  });
  expect([messages(all.records), messages(warnings.records)]).toEqual([
    ['detail', 'careful', 'passed on'],
    ['careful'],
  ]);
});

test('no record is built for a call that the rules leave out', () => {
  const { provider, log, errors, records } = setup();
  let built = 0;
  provider.withLevel('warn', () => log('x', () => built++));
  expect([built, records, errors]).toEqual([0, [], []]);
});

test('withoutContext leaves every context, level and sequence, for the async calls that it starts too', async () => {
  const { provider, log, records } = setup({ level: 'info', fields: { app: 'shop' } });
  const job = async () => {
    await sleep(1);
    log.debug('hidden');
    provider.withContext({ job: 1 }, () => log('job'));
  };
  await provider.withContext({ user: 'ann' }, () =>
    provider.withLevel('debug', () =>
      sequencer('flow', { provider }).run(async () => {
        await provider.withoutContext(job);
        log.debug('back');
      }),
    ),
  );
  expect(messages(records)).toEqual(['started', 'job', 'back', 'succeeded']);
  expect([fieldsOf(records[1]), records[2].user]).toEqual([{ app: 'shop', job: 1 }, 'ann']);
  expect(setup().provider.withoutContext(() => 1)).toBe(1);
});

test('wrong arguments are refused before the callback runs', () => {
  const { provider } = setup();
  expect(() => provider.withLevel('db=loud', expect.unreachable)).toThrow('"db=loud" of withLevel');
  expect(() => provider.withLevel(undefined, expect.unreachable)).toThrow('withLevel must be a level');
  expect(() => provider.withLevel('debug')).toThrow('the callback of withLevel');
  expect(() => provider.withoutContext()).toThrow('the callback of withoutContext');
});
