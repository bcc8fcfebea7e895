import { FORMAT_VERSION } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import { addBound, type Bound, bind } from '../record/bound.js';
import { readCall } from '../record/call.js';
import { type Draft, ObjectDraft } from '../record/draft.js';
import { equals, rebuild, setLevelOf } from '../record/foreign.js';
import { newRecord } from '../record/header.js';
import { DEBUG, INFO, LEVEL, toLevel } from '../record/levels.js';
import { DEFAULT_LIMITS, parseLimits, WIDEST } from '../record/limits.js';
import type { Line } from '../record/line.js';
import { Redactor } from '../record/redaction.js';
import { serializersOf } from '../record/serializers.js';
import type { Logger, LogRecord } from '../record/types.js';
import { type Policy, walkFor } from '../record/walk.js';
import { atOnce } from '../support/at-once.js';
import type { Fields } from '../support/kinds.js';
import { attempt, classOf, isPlain } from '../support/kinds.js';
import { check, checkOptions, isFunction, LOGGER } from '../support/options.js';
import { wellFormed } from '../support/strings.js';
import { callerOf } from './caller.js';
import { Gate } from './gate.js';
import { Levels } from './levels.js';
import { Multiplexer } from './multiplexer.js';
import { parseRules } from './rules.js';
import type { Scopes } from './scope.js';
import type { LoggerOptions, Options } from './settings.js';

// A getter or lazy context may log, and that call may reach the same getters again. So there are limits on how
// deep such calls go, and on how many of those within a nested one a single call may cause.
const MAX_NESTING = 4;
const MAX_DEEP_CALLS = 100;

/** One configuration, and the way of a call through it: fields, record, multiplexer. */
export class Pipeline {
  readonly multiplexer = new Multiplexer();
  readonly levels: Levels;
  readonly scopes: Scopes;
  policy: Policy = { limits: DEFAULT_LIMITS };
  /** Gives fields that win over an async context's, such as the ids of the active span. They are not checked. */
  ambient: (() => Fields) | undefined;
  #defaultLogger: Logger | undefined;
  #fields: Bound | (() => Fields) | undefined;
  #caller = false;
  #nesting = 0;
  #deepCalls = 0;

  constructor(defaultLevel: Level, scopes: Scopes, defaultLogger?: Logger) {
    this.levels = new Levels(defaultLevel);
    this.scopes = scopes;
    if (defaultLogger) this.#setDefault(defaultLogger);
  }

  /** Takes options whose types are checked already. Whatever else can be refused is, before any change. */
  configure({
    loggers,
    level,
    fields,
    redact,
    serializers,
    limits,
    caller,
    template,
    onError,
  }: Options): void {
    const rules = level === undefined ? undefined : parseRules(level, 'option "level"');
    if (redact || serializers || limits || template !== undefined) {
      const policy = { ...this.policy, template: template ?? this.policy.template };
      if (limits) policy.limits = parseLimits(limits);
      if (redact)
        policy.redactor =
          redact.length > 0 ? new Redactor(redact, (error) => this.multiplexer.warn(error)) : undefined;
      if (serializers) policy.serializers = serializersOf(serializers);
      this.policy = policy;
    }
    if (rules) this.levels.set('configure', rules);
    if (fields)
      this.#fields = isFunction(fields) ? (fields as () => Fields) : bind(undefined, fields, this.policy);
    this.#caller = caller ?? this.#caller;
    if (onError) this.multiplexer.onError = onError;
    if (loggers) {
      this.#dropDefault();
      for (const { logger } of this.multiplexer.outlets) if (!loggers.includes(logger)) this.remove(logger);
      for (const logger of loggers) this.add(logger);
    }
  }

  add(logger: Logger, options: LoggerOptions = {}): void {
    check('a logger', logger, LOGGER);
    checkOptions('addLogger', options, { level: LEVEL });
    this.#dropDefault();
    this.multiplexer.add(logger, toLevel(options.level) ?? DEBUG);
    this.levels.revision++;
  }

  remove(logger: Logger): void {
    if (!this.multiplexer.outlets.some((outlet) => outlet.logger === logger)) return;
    this.multiplexer.release(logger);
    this.multiplexer.remove(logger);
    this.levels.revision++;
  }

  /** Gives `logger` every level, in place of the default logger. Returns a function that puts things back. */
  tap(logger: Logger): () => void {
    const defaultLogger = this.#defaultLogger;
    this.add(logger);
    const rules = this.levels.set('setLevel', parseRules(DEBUG, 'a capture'));
    return () => {
      const { outlets } = this.multiplexer;
      if (defaultLogger && outlets.length === 1 && outlets[0]?.logger === logger)
        this.#setDefault(defaultLogger);
      this.levels.set('setLevel', rules);
      this.remove(logger);
    };
  }

  #dropDefault(): void {
    const logger = this.#defaultLogger;
    if (!logger) return;
    this.#defaultLogger = undefined;
    this.remove(logger);
    logger.close?.();
  }

  #setDefault(logger: Logger): void {
    this.add(logger);
    this.#defaultLogger = logger;
  }

  /** Binds the fields of a child or a context. Libraries call this, so a mistake is reported, not thrown. */
  bind(parent: Bound | undefined, given: unknown): Bound {
    const fields = this.policy.serializers ? this.policy.serializers.apply(given) : given;
    if (fields == null || isPlain(fields)) return bind(parent, (fields ?? {}) as Fields, this.policy);
    this.multiplexer.report(new TypeError('fields must be a plain object'));
    return bind(parent, { '…': `[${classOf(given as object)}]` }, this.policy);
  }

  /** Makes the record of a call. `entry` is the function that the user called. */
  build(
    from: string,
    level: Level,
    message: unknown,
    args: unknown[],
    entry: object,
    own?: Bound,
  ): LogRecord {
    const record = newRecord(from, level, '');
    record.message = wellFormed(this.#fill(new ObjectDraft(record), from, message, args, entry, own));
    return record;
  }

  /** Gives a draft all the fields of a call, and returns the message. */
  #fill(
    draft: Draft,
    from: string,
    message: unknown,
    args: unknown[],
    entry: object,
    own: Bound | undefined,
  ): string {
    const walk = walkFor(this.policy, from);
    const fields = this.#fields;
    const scope = this.scopes.current();
    if (fields) addBound(draft, walk, typeof fields === 'function' ? this.#compute(fields) : fields);
    if (scope?.bound) addBound(draft, walk, scope.bound);
    if (this.ambient) draft.setAll({ fields: this.ambient() });
    if (own) addBound(draft, walk, own);
    const text = walk.withoutHidden(readCall(draft, walk, message, args));
    walk.release();
    if (scope?.stamp || this.#caller) {
      const header: Fields = {};
      scope?.stamp?.(header);
      const caller = this.#caller && callerOf(entry);
      if (caller) header._caller = caller;
      draft.setAll({ fields: header });
    }
    return text;
  }

  #compute(fields: () => Fields): Bound {
    try {
      const given = atOnce(fields());
      return this.policy.serializers?.find(given)
        ? this.bind(undefined, given)
        : bind(undefined, given, this.policy);
    } catch (error) {
      this.multiplexer.report(error);
      return bind(undefined, {}, this.policy);
    }
  }

  #allowsDeepCall(): boolean {
    if (this.#deepCalls === Infinity) return false;
    if (this.#nesting < MAX_NESTING && this.#deepCalls++ < MAX_DEEP_CALLS) return true;
    this.#deepCalls = Infinity;
    this.multiplexer.report(
      new Error('a value logs itself while it is being logged; such calls are dropped'),
    );
    return false;
  }

  /** Builds and sends a record whose level has passed. Never throws. */
  write(from: string, level: Level, message: unknown, args: unknown[], entry: object, own?: Bound): void {
    if (this.#nesting === 0) this.#deepCalls = 0;
    else if (this.#nesting > 1 && !this.#allowsDeepCall()) return;
    let line: Line | undefined;
    let record: LogRecord | undefined;
    this.#nesting++;
    try {
      line = this.multiplexer.startLine(from, level);
      if (line) line.message = this.#fill(line, from, message, args, entry, own);
      else record = this.build(from, level, message, args, entry, own);
    } catch (error) {
      this.multiplexer.report(error);
      return;
    } finally {
      this.#nesting--;
    }
    if (line) {
      this.multiplexer.sendLine(line);
      line.release();
    } else if (record) this.multiplexer.send(record);
  }

  /** An item as a record, if it says that it is one. It is copied only where it has to change. */
  adopt(item: unknown, from: string, level: Level | undefined): LogRecord | undefined {
    return attempt(() => {
      const given = item as LogRecord;
      if (given?._cologneLog !== FORMAT_VERSION) return undefined;
      const { policy } = this;
      const copy = (rules: Policy) => rebuild(given, rules, newRecord(from, INFO, ''));
      // A sound record was cut where it was made, and is not cut again short of several times our own size.
      let record = policy.redactor
        ? undefined
        : copy({ limits: { ...WIDEST, size: policy.limits.size * 4 } });
      if (!record || !equals(record, given)) record = copy(policy);
      else if (level === undefined && Object.hasOwn(given, 'toJSON')) return given;
      if (level !== undefined) setLevelOf(record, level);
      return record;
    });
  }

  /** Logs each item on its own. Without a `level`, a record keeps its own and anything else is info. */
  writeItems(from: string, level: Level | undefined, items: unknown[], entry: object): void {
    for (const item of items) {
      const record = this.adopt(item, from, level);
      if (!new Gate(this, record?._from ?? from).passes(record?._level ?? level ?? INFO)) continue;
      if (record) this.multiplexer.send(record);
      else this.write(from, level ?? INFO, item, [], entry);
    }
  }
}
