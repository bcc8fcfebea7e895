import { FORMAT_VERSION } from '../generated/constants.js';
import type { Level } from '../generated/log-json.js';
import { addBound, type Bound, bind } from '../record/bound.js';
import { readCall, walkFor } from '../record/call.js';
import { type Draft, ObjectDraft } from '../record/draft.js';
import { equals, rebuild, setLevel } from '../record/foreign.js';
import { newRecord } from '../record/header.js';
import { DEBUG, INFO, LEVEL, type LevelLike, toLevel } from '../record/levels.js';
import { DEFAULT_LIMITS, parseLimits, WIDEST } from '../record/limits.js';
import type { Line } from '../record/line.js';
import { Redactor } from '../record/redaction.js';
import type { Logger, LogRecord } from '../record/types.js';
import type { Policy } from '../record/walk.js';
import { atOnce } from '../support/at-once.js';
import type { Fields } from '../support/kinds.js';
import { attempt } from '../support/kinds.js';
import { check, checkOptions, isFunction, LOGGER } from '../support/options.js';
import { callerOf } from './caller.js';
import { Multiplexer } from './multiplexer.js';
import { parseRules, type Rules } from './rules.js';
import type { AsyncStorage, Scope } from './scope.js';
import type { Options } from './settings.js';

/** One configuration, and the way of a call through it: level, record, multiplexer. */
export class Pipeline {
  readonly multiplexer = new Multiplexer();
  policy: Policy = { limits: DEFAULT_LIMITS };
  /** Goes up whenever `threshold` may answer differently, so that its answers can be kept until then. */
  revision = 0;
  /** Gives fields that win over an async context's, such as the ids of the active span. They are not checked. */
  ambient: (() => Fields) | undefined;
  storage: AsyncStorage<Scope> | undefined;
  /** The rules of `setLevel`, of the environment and of `configure`. The first that names a log counts. */
  readonly #rules: [Rules, Rules, Rules] = [[], [], []];
  readonly #unruled: Level;
  #defaultLogger: Logger | undefined;
  #fields: Bound | (() => Fields) | undefined;
  #caller = false;
  #nesting = 0;
  #deepCalls = 0;

  constructor(unruled: Level, environment: Rules = [], defaultLogger?: Logger) {
    this.#unruled = unruled;
    this.#rules[1] = environment;
    if (defaultLogger) this.#setDefault(defaultLogger);
  }

  /** Takes options whose types are checked already. Whatever else can be refused is, before any change. */
  configure({ loggers, level, fields, redact, limits, caller, template, onError }: Options): void {
    const rules = level === undefined ? this.#rules[2] : parseRules(level, 'option "level"');
    if (redact || limits || template !== undefined) {
      this.policy = {
        limits: limits ? parseLimits(limits) : this.policy.limits,
        redactor: !redact ? this.policy.redactor : redact.length > 0 ? new Redactor(redact) : undefined,
        template: template ?? this.policy.template,
      };
    }
    this.#rules[2] = rules;
    if (fields)
      this.#fields = isFunction(fields) ? (fields as () => Fields) : bind(undefined, fields, this.policy);
    this.#caller = caller ?? this.#caller;
    if (onError) this.multiplexer.onError = onError;
    if (loggers) {
      this.#dropDefault();
      this.multiplexer.outlets = [];
      for (const logger of loggers) this.add(logger);
    }
    this.revision++;
  }

  add(logger: Logger, options: { level?: LevelLike } = {}): void {
    check('a logger', logger, LOGGER);
    checkOptions('addLogger', options, { level: LEVEL });
    this.#dropDefault();
    this.multiplexer.add(logger, toLevel(options.level) ?? DEBUG);
    this.revision++;
  }

  remove(logger: Logger): void {
    this.multiplexer.remove(logger);
    this.revision++;
  }

  setLevel(rules: unknown): void {
    this.#rules[0] = rules === undefined ? [] : parseRules(rules, 'setLevel');
    this.revision++;
  }

  /** Gives `logger` every level, in place of the default logger. Returns a function that puts things back. */
  tap(logger: Logger): () => void {
    const [rules] = this.#rules;
    const defaultLogger = this.#defaultLogger;
    this.add(logger);
    this.setLevel(DEBUG);
    return () => {
      const { outlets } = this.multiplexer;
      if (defaultLogger && outlets.length === 1 && outlets[0]?.logger === logger)
        this.#setDefault(defaultLogger);
      this.#rules[0] = rules;
      this.remove(logger);
    };
  }

  #dropDefault(): void {
    this.multiplexer.remove(this.#defaultLogger);
    this.#defaultLogger?.close?.();
    this.#defaultLogger = undefined;
  }

  #setDefault(logger: Logger): void {
    this.add(logger);
    this.#defaultLogger = logger;
  }

  /** The least severe level of `name` that reaches a logger. */
  threshold(name: string): number {
    const wanted = this.multiplexer.threshold;
    for (const rules of this.#rules) {
      for (const rule of rules) if (rule.names.test(name)) return Math.min(rule.threshold, wanted);
    }
    return Math.min(this.#unruled, wanted);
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
    record.message = this.#fill(new ObjectDraft(record), message, args, entry, own);
    return record;
  }

  /** Gives a draft all the fields of a call, and returns the message. */
  #fill(draft: Draft, message: unknown, args: unknown[], entry: object, own: Bound | undefined): string {
    const walk = walkFor(this.policy);
    const fields = this.#fields;
    const scope = this.storage?.getStore();
    if (fields) addBound(draft, walk, typeof fields === 'function' ? this.#compute(fields) : fields);
    if (scope) addBound(draft, walk, scope.bound);
    if (this.ambient) draft.setAll({ fields: this.ambient() });
    if (own) addBound(draft, walk, own);
    const text = readCall(draft, walk, message, args);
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
      return bind(undefined, atOnce(fields()), this.policy);
    } catch (error) {
      this.multiplexer.report(error);
      return bind(undefined, {}, this.policy);
    }
  }

  #allowsDeepCall(): boolean {
    // A getter or lazy context may log, and that call may reach the same getters again. So there are bounds on how
    // deep such calls go, and on how many of those within a nested one a single call may cause.
    const MAX_NESTING = 4;
    const MAX_DEEP_CALLS = 100;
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
    let record: LogRecord | Line;
    this.#nesting++;
    try {
      line = this.multiplexer.startLine(from, level);
      if (line) line.message = this.#fill(line, message, args, entry, own);
      record = line ?? this.build(from, level, message, args, entry, own);
    } catch (error) {
      this.multiplexer.report(error);
      return;
    } finally {
      this.#nesting--;
    }
    this.multiplexer.send(record);
    line?.release();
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
      if (level !== undefined) setLevel(record, level);
      return record;
    });
  }

  /** Logs each item on its own. Without a `level`, a record keeps its own and anything else is info. */
  writeItems(from: string, level: Level | undefined, items: unknown[], entry: object): void {
    for (const item of items) {
      const record = this.adopt(item, from, level);
      if (record) {
        if (record._level <= this.threshold(record._from)) this.multiplexer.send(record);
      } else if ((level ?? INFO) <= this.threshold(from)) this.write(from, level ?? INFO, item, [], entry);
    }
  }
}
