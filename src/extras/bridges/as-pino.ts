import { LOG, METHODS } from '../../protocol/methods.js';
import type { Log, LogMethod } from '../../protocol/types.js';
import { type LevelLike, OFF } from '../../record/levels.js';
import { isPinoName, levelOfRank, PINO_RANKS, type PinoName } from '../../record/pino-levels.js';
import { OWN_THRESHOLD } from '../../support/global.js';
import { attempt, type Fields, isError, isPlain } from '../../support/kinds.js';
import { check, isObject, isString, refuse } from '../../support/options.js';
import { hasSerializer, instanceFields, type Serializers, serialize } from './as-pino-fields.js';
import {
  foldRequest,
  JOIN,
  type RequestLine,
  removeQuery,
  reportsFailure,
  textWithoutQuery,
} from './fastify-calls.js';
import { type IsRaised, raisedLevels } from './scoped-levels.js';

type Method = (first?: unknown, ...rest: unknown[]) => void;

const NAMES = Object.keys(PINO_RANKS) as PinoName[];
const values = { ...PINO_RANKS, silent: Infinity };
const labels = Object.fromEntries(NAMES.map((name) => [values[name], name]));
type OwnLevel = keyof typeof values;

export interface ChildOptions {
  /** The child's own level, as for `PinoLike.level`. Default: the parent's. */
  level?: string | undefined;
  /** For each key, a function that gives what is logged in place of its value. They add to the parent's. Default: none. */
  serializers?: Serializers | undefined;
  /** Text in front of each message, after the parent's. Default: none. */
  msgPrefix?: string | undefined;
}

/** The part of a pino logger that Fastify asks for. `fatal` logs at level crit, and `trace` at debug. */
export interface PinoLike extends Record<PinoName | 'silent', Method> {
  /**
   * Setting it gives this logger and its later children a level of their own, in place of the provider's rules.
   * `withLevel` still wins. Default: the least severe level that the provider's rules let through.
   */
  level: string;
  /** pino's names for levels, and their numbers. */
  readonly levels: { values: Record<string, number>; labels: Record<string, string> };
  /** Whether a call at this level would yield a record. */
  isLevelEnabled(level: string): boolean;
  /** The fields that `child` has given this logger. */
  bindings(): Fields;
  /** A logger whose records hold `bindings`. Throws at `redact`, `customLevels` and `formatters` that change fields. */
  child(bindings: object, options?: ChildOptions): PinoLike;
}

/**
 * Refuses the options that would act on a real pino child, and cannot here. Hosts pass their own options along with
 * them, so unknown ones are ignored, as pino ignores them and a child's `formatters.level`.
 */
function checkChildOptions({ redact, formatters, customLevels }: Fields): void {
  const forPino = (option: string, value: unknown) =>
    refuse(`option "${option}"`, 'given to a real pino logger that writes to pinoDestination(log)', value);
  if (redact) refuse('option "redact" of a pino child', "given to Cologne's configure()", redact);
  if (isObject(formatters) && (formatters.log || formatters.bindings)) forPino('formatters', formatters);
  if (isObject(customLevels) && Object.keys(customLevels).length > 0) forPino('customLevels', customLevels);
}

// With its option `customProps`, pino-http asks two private members of a logger whether it has those fields already,
// and ends the process if they are missing. These answer no. Their keys are pino's own symbols, so it takes a proxy.
const PINO_PRIVATES: Fields = { 'Symbol(pino.stringify)': () => 'new', 'Symbol(pino.chindings)': '' };
const WITH_PINO_PRIVATES: ProxyHandler<PinoLike> = {
  get: (logger, key) => Reflect.get(logger, key) ?? PINO_PRIVATES[String(key)],
};

/** What a logger hands down to its children. */
interface Settings {
  /** The log that `asPino` was given. */
  root: Log;
  isRaised: IsRaised;
  bindings: Fields;
  serializers: Serializers;
  msgPrefix: string;
  hasCustomProps: boolean;
  /** For the logger of a request that `fastifyRequestLog` logs. */
  line: RequestLine | undefined;
}

function writeFields(method: LogMethod, given: Fields, args: unknown[], settings: Settings): void {
  const { serializers, msgPrefix, line } = settings;
  const fields = serialize(given, serializers);
  if (line) removeQuery(fields, line);
  const [message = fields.msg ?? (fields.error as Error | undefined)?.message ?? '', ...rest] = args;
  if (args[0] === undefined) delete fields.msg;
  if (isString(message)) method(fields, msgPrefix + message, ...rest);
  else method(msgPrefix, fields, message, ...rest);
}

/** Reads a call as pino does: fields or an Error, if any, and then a message with its values. */
function write(method: LogMethod, [item, ...others]: unknown[], settings: Settings): void {
  const { serializers, msgPrefix, line } = settings;
  // pino drops an object that comes after the message. Here it is logged, so the serializers must see it.
  const args = others.map((arg) =>
    isPlain(arg) && hasSerializer(arg, serializers) ? serialize(arg, serializers) : arg,
  );
  const [message] = args;
  // As in pino, nothing before the message is no fields.
  const first = isError(item) ? { err: item } : (item ?? (isString(message) ? {} : item));
  const given = isPlain(first) ? first : instanceFields(first, serializers);
  if (given) {
    const fields = foldRequest(given, message);
    if (!fields) return;
    const send = () => void attempt(() => writeFields(method, fields, args, settings));
    if (line && reportsFailure(fields, message) && line.take(fields.err, send)) return;
    writeFields(method, fields, args, settings);
  } else if (isString(item)) method(msgPrefix + (line ? textWithoutQuery(item, line) : item), ...args);
  else method(item, ...(isString(message) ? args.with(0, msgPrefix + message) : args));
}

const GET = Symbol('cologne.getLevel');
const SET = Symbol('cologne.setLevel');

// Fastify makes a child for each request. V8 takes an object's own accessors for long-lived, and so a function that is
// written straight into a property, and would keep each child in memory until a full collection.
class Leveled {
  readonly levels = { values, labels };
  // Not private, since a host may use a logger through a proxy or as a prototype.
  readonly [GET]: () => string;
  readonly [SET]: (name: string) => void;

  constructor(get: () => string, set: (name: string) => void) {
    this[GET] = get;
    this[SET] = set;
  }

  get level(): string {
    return this[GET]();
  }

  set level(name: string) {
    this[SET](name);
  }
}

/** A logger with the level of `parent`, and `fields` more. */
function adapt(parent: Log, fields: Fields, settings: Settings, firstLevel?: string): PinoLike {
  let level: OwnLevel | undefined;
  let gate = parent;
  // Most of Fastify's children never log, so fields are bound on first use, unless one could change by then.
  let log: Log | undefined;
  const boundLog = () => (log ??= Object.keys(fields).length > 0 ? gate.child(fields) : gate);
  if (Object.values(fields).some(isObject)) boundLog();

  function setLevel(name: string): void {
    if (name !== 'silent' && !isPinoName(name))
      refuse('a level of pino', `${NAMES.join(', ')} or silent`, name);
    level = name;
    const threshold = { [OWN_THRESHOLD]: name === 'silent' ? OFF : levelOfRank(values[name]) };
    gate = parent.child(threshold);
    log = log?.child(threshold);
  }

  function isLevelEnabled(name: string): boolean {
    if (!isPinoName(name)) return false;
    const severity = levelOfRank(values[name]);
    return (!level || values[name] >= values[level] || settings.isRaised(severity)) && gate.enabled(severity);
  }

  const methodOf =
    (name: PinoName): Method =>
    (...args) => {
      if (!isLevelEnabled(name)) return;
      const method: LogMethod = (...call) => boundLog()[METHODS[levelOfRank(values[name])]](...call);
      // A proxy among the arguments can throw at any question. The log itself never does.
      if (!attempt(() => write(method, args, settings) ?? true)) method('[unreadable call]');
    };

  /** Puts the line's id in place of Fastify's, and gives the test that holds the line to the level of its route. */
  function join(line: RequestLine): (severity: LevelLike) => boolean {
    const { reqId, ...others } = settings.bindings;
    fields = Object.assign(others, { requestId: line.requestId });
    Object.assign(settings, { line, bindings: fields });
    gate = parent = settings.root;
    log = undefined;
    if (level) setLevel(level);
    return (severity) => !level || gate.enabled(severity);
  }

  function child(given: object, options: ChildOptions = {}): PinoLike {
    checkChildOptions(options as Fields);
    const serializers = options.serializers
      ? { ...settings.serializers, ...options.serializers }
      : settings.serializers;
    const own = serialize(given as Fields, serializers);
    if (settings.line) removeQuery(own, settings.line);
    const inherited = {
      ...settings,
      serializers,
      bindings: { ...settings.bindings, ...own },
      msgPrefix: settings.msgPrefix + (options.msgPrefix ?? ''),
      hasCustomProps: settings.hasCustomProps || Boolean((options as Fields).customProps),
    };
    return adapt(boundLog(), own, inherited, options.level || level);
  }

  const getLevel = () =>
    level ?? NAMES.findLast((name) => name !== 'trace' && isLevelEnabled(name)) ?? 'silent';
  const logger = Object.assign(new Leveled(getLevel, setLevel), {
    isLevelEnabled,
    [JOIN]: join,
    silent() {},
    bindings: () => ({ ...settings.bindings }),
    child,
  }) as unknown as PinoLike;
  for (const name of NAMES) logger[name] = methodOf(name);
  if (firstLevel) setLevel(firstLevel);
  return settings.hasCustomProps ? new Proxy(logger, WITH_PINO_PRIVATES) : logger;
}

/**
 * A log in the shape of a pino logger, for Fastify's `loggerInstance`. A child's `level`, `serializers` and `msgPrefix`
 * apply, and an Error under `err` becomes the field `error`. Fastify's two lines for a request become one.
 * pino-http, hapi-pino and nestjs-pino are made for a real pino logger: give them one that writes to `pinoDestination`.
 */
export function asPino(log: Log): PinoLike;
export function asPino(log: Log, options?: unknown): PinoLike {
  check('the argument of asPino', log, LOG);
  if (isObject(options) && Object.keys(options).length > 0)
    refuse('the options of asPino', 'given to its child(), as in asPino(log).child({}, options)', options);
  const blank = { bindings: {}, serializers: {}, msgPrefix: '', hasCustomProps: false, line: undefined };
  return adapt(log, {}, { root: log, isRaised: raisedLevels(log), ...blank });
}
