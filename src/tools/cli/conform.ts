import { parseArgs } from 'node:util';
import { escapeControls } from '../../support/escape.js';
import { reasonOf } from '../../support/kinds.js';
import { conform } from '../conformance/conform.js';
import { formatReport } from '../conformance/format.js';
import type { ConformanceLevel } from '../conformance/types.js';
import { EXIT, refuseOption, UsageError } from './usage.js';

export const usage: string = `Usage: cologne conform <module> [options]

Checks a provider against the rules of the process.logging protocol, each in a process of its own.
<module> is a package, a file or a package's folder whose default export is the provider.

Options:
  --adapter MODULE    tells the kit how to read the provider's output; not needed for Cologne,
                      for logref, or for a provider that prints on stdout or stderr
  --level LEVEL       core, calls or full (default: full if it has a spec, otherwise core)
  --rule ID           check only this rule, such as FULL-7; may be repeated
  --timeout MS        the time that one rule may take (default: 10000)
  --format text|json  the form of the report (default: text)
  -h, --help          show this text

A provider that throws, exits, hangs, prints more than 64 MB or fills a heap of 512 MB fails that rule
and no other. The processes inherit the environment, so NODE_OPTIONS can name a loader for TypeScript.

Exits with 0 if no rule failed, 1 if one did, and 2 for wrong usage.
`;

const OPTIONS = {
  adapter: { type: 'string' },
  level: { type: 'string' },
  rule: { type: 'string', multiple: true },
  timeout: { type: 'string' },
  format: { type: 'string', default: 'text' },
} as const;

async function checkProvider(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { adapter, level, rule, timeout, format } = values;
  if (positionals.length !== 1)
    throw new UsageError(`expected one module to check; got ${positionals.length}`);
  if (format !== 'text' && format !== 'json') refuseOption('format', 'text or json', format);
  if (timeout !== undefined && !/^\d+$/.test(timeout))
    refuseOption('timeout', 'a number of milliseconds', timeout);

  const report = await conform(positionals[0] as string, {
    adapter,
    level: level?.toLowerCase() as ConformanceLevel | undefined,
    rules: rule?.flatMap((ids) => ids.toUpperCase().split(',')),
    timeout: timeout === undefined ? undefined : Number(timeout),
  });
  process.stdout.write(`${format === 'json' ? JSON.stringify(report, null, 2) : formatReport(report)}\n`);
  return report.ok ? EXIT.fine : EXIT.invalid;
}

export async function run(args: string[]): Promise<number> {
  try {
    return await checkProvider(args);
  } catch (error) {
    const reason = escapeControls(reasonOf(error).replace(/^cologne: /, ''));
    process.stderr.write(`cologne conform: ${reason}\nSee "cologne conform --help".\n`);
    return EXIT.trouble;
  }
}
