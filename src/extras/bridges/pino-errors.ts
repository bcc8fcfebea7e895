import type { Fields } from '../../support/kinds.js';
import { isObject, isString } from '../../support/options.js';

// Errors are made from what pino wrote, so that what its serializers and its `redact` hide stays hidden.

/** An error as pino's serializers write it. */
interface Written extends Fields {
  message: string;
  stack: string;
}

const isWritten = (value: unknown): value is Written =>
  isObject(value) && isString(value.message) && isString(value.stack);

const asError = (fields: Fields): Error => Object.setPrototypeOf(fields, Error.prototype);

/** An error and the errors that caused it. */
function chainOf(error: unknown): Written[] {
  const chain: Written[] = [];
  for (let link = error; isWritten(link) && !chain.includes(link); link = link.cause) chain.push(link);
  return chain;
}

/**
 * pino's standard serializer joins the messages and the stacks of all causes. Where `written` is just that, this
 * gives each its own again, with its name and code. The serializer of pino 7 leaves causes out.
 */
function unjoin(written: Written, original: unknown, joinsCauses: boolean): Fields | undefined {
  const chain = chainOf(original);
  const joined = joinsCauses ? chain : chain.slice(0, 1);
  const isStandard =
    written.message === joined.map(({ message }) => message).join(': ') &&
    written.stack === joined.map(({ stack }) => stack).join('\ncaused by: ');
  if (chain.length < 2 || !isStandard) return undefined;
  const { message, stack, cause } = chain.reduceRight<Fields | undefined>(
    (cause, { name, message, stack, code }) => asError({ name, message, stack, code, cause }) as never,
    undefined,
  ) as Fields;
  return { message, stack, cause };
}

/** An Error again, if `written` is what a serializer made of one. `original` is the value that was logged. */
export function reviveError(written: unknown, original: unknown, joinsCauses: boolean): unknown {
  if (!isWritten(written)) return written;
  const { type, aggregateErrors, ...own } = written;
  const error: Fields = { name: type ?? 'Error', ...own };
  const source = isObject(original) ? original : {};
  if (Array.isArray(aggregateErrors)) {
    const originals = Array.isArray(source.errors) ? source.errors : [];
    error.errors = aggregateErrors.map((each, index) => reviveError(each, originals[index], joinsCauses));
  }
  if ('cause' in own) error.cause = reviveError(own.cause, source.cause, joinsCauses);
  else Object.assign(error, unjoin(written, original, joinsCauses));
  return asError(error);
}
