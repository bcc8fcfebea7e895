import { writeSync } from 'node:fs';
import type { ProcessLogging } from '../../protocol/types.js';
import { isError } from '../../support/kinds.js';
import { hasMethod, isFunction } from '../../support/options.js';
import { guessAdapter } from './adapter.js';
import { expectThat, fail, Ruling, show } from './assertions.js';
import { expectCases } from './cases.js';
import { type Job, LOADING_ADAPTER, NOTES, type Note } from './job.js';
import { RULES } from './rules/index.js';
import type { Rule } from './rules/rule.js';
import { minorOf, nextTurn, Subject } from './subject.js';
import type { Adapter, Verdict } from './types.js';

const send = (note: Note) => writeSync(NOTES, `${JSON.stringify(note)}\n`);

/** A module, its default export, and the default export of that, where a compiler made it CommonJS. */
async function exportsOf(url: string): Promise<unknown[]> {
  const module = await import(url);
  return [module, module.default, module.default?.default];
}

async function loadAdapter(url: string): Promise<Adapter<unknown>> {
  const adapter = (await exportsOf(url)).reverse().find((value) => hasMethod(value, 'setup'));
  return (adapter as Adapter<unknown> | undefined) ?? fail('it exports no setup() function');
}

async function perform(job: Job, note: (step: string) => void): Promise<Verdict> {
  // NODE_OPTIONS may have installed a provider.
  delete process.logging;
  const rule = RULES.find(({ id }) => id === job.rule) as Rule;
  rule.beforeLoading?.();
  note('loading the provider');
  const found = await exportsOf(job.provider);
  const provider = found.find(isFunction) as ProcessLogging | undefined;
  expectThat(provider, 'its default export', found[1], 'a function');
  // What loading put off until later is still part of it.
  await nextTurn();

  const installed = process.logging;
  if (job.adapter) note(LOADING_ADAPTER);
  const adapter = job.adapter ? await loadAdapter(job.adapter) : guessAdapter(provider);
  send({ claims: { level: provider.spec === undefined ? 'core' : 'full', minor: minorOf(provider) } });

  if (rule.afterLoading) {
    note('loading the provider');
    rule.afterLoading(installed);
    return { status: 'pass' };
  }

  const subject = new Subject(provider, note, adapter, job.printed);
  await subject.connect();
  await rule.check?.(subject);
  await expectCases(subject, rule.id);
  // What the last call throws from a timer or a promise still belongs to this rule.
  await subject.output();
  return { status: 'pass' };
}

/** Does one job, tells the parent how it went, and ends the process. */
export function runJob(job: Job): void {
  let step = '';
  const finish = (outcome: Verdict) => {
    send({ outcome });
    process.exit();
  };
  const abort = (error: unknown) => {
    if (error instanceof Ruling && error.status === 'skip') finish({ status: 'skip', reason: error.message });
    const thrown = isError(error) ? `${error.name}: ${error.message}`.slice(0, 300) : show(error);
    finish({
      status: 'fail',
      reason: `${step}: ${error instanceof Ruling ? error.message : `threw ${thrown}`}`,
    });
  };
  process.on('uncaughtException', abort).on('unhandledRejection', abort);
  perform(job, (next) => {
    step = next;
    send({ step });
  }).then(finish, abort);
}
