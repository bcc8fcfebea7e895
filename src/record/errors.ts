import { atOnce } from '../support/at-once.js';
import { attempt, classOf, type Fields, isError, isPlain, put, unreadable } from '../support/kinds.js';
import { isFunction, isObject, isString } from '../support/options.js';
import { REDACTED } from './redaction.js';

// Errors come from other people's code, and hold whatever was at hand when they were made.

/** What errors keep behind getters, or out of their keys. */
const HIDDEN_FACTS = [
  'code',
  'status',
  'statusCode',
  'response',
  'issues',
  'error',
  'suppressed',
  'originalError',
  'cause',
  'errors',
];
const EXCHANGE_KEYS = ['method', 'url', 'status', 'statusCode'];
const CREDENTIAL =
  /(:\/\/)[^\s/?#]{1,999}(?=@)|([?&][\w.-]{0,40}(?:key|token|secret|password|pwd|sig|signature|auth|jwt)=)[^\s&#"']+/gi;

/** HTTP clients quote the URL in their errors, with its password and its keys. */
export const withoutCredentials = (text: string): string =>
  text.includes('@') || text.includes('=') ? text.replace(CREDENTIAL, `$1$2${REDACTED}`) : text;

/** An event of the platform's kind, which has its facts behind getters. */
export const isEvent = (value: Fields): boolean =>
  'target' in value && !Object.hasOwn(value, 'type') && classOf(value).endsWith('Event');

/** The Error that a value is, or that it carries as an event. */
export const errorIn = (value: unknown): Error | undefined =>
  isError(value)
    ? value
    : !isObject(value)
      ? undefined
      : attempt(() => [isEvent(value) && value.error].find(isError));

/** A request, a response or a client's options: there the headers hold credentials, and the body anything. */
export const isExchange = (value: Fields): boolean =>
  'headers' in value && EXCHANGE_KEYS.some((key) => key in value);

export function errorView(given: Error): Fields {
  const error = given as unknown as Fields;
  const view: Fields = {};
  const take = (source: Fields, key: string) => {
    try {
      if (key in source && !Object.hasOwn(view, key)) put(view, key, source[key]);
    } catch (thrown) {
      put(view, key, unreadable(thrown));
    }
  };
  // The author of a `toJSON` knows which keys are not for a log.
  const json = isFunction(error.toJSON)
    ? attempt(() => atOnce((error.toJSON as () => unknown)()))
    : undefined;
  const chosen = json === undefined || json === error ? error : isPlain(json) ? json : { json };
  for (const key of ['name', 'message', 'stack'])
    take(chosen === error || !chosen[key] ? error : chosen, key);
  for (const key of Object.keys(chosen)) take(chosen, key);
  // Of what `toJSON` leaves out, only the errors that led to this one are taken.
  for (const key of HIDDEN_FACTS)
    if (chosen === error || attempt(() => isError([error[key]].flat()[0]))) take(error, key);
  if (!isString(view.name)) view.name = classOf(error);
  view.message ??= '';
  if (view.headers && isExchange(view)) view.headers = REDACTED;
  return view;
}
