import type { Level } from '../generated/log-json.js';
import type { CologneLog } from '../protocol/cologne-log.js';
import type { LogMethod } from '../protocol/types.js';
import { type Bound, bind } from '../record/bound.js';
import { boundText } from '../record/cut.js';
import { DEFAULT_NAME, MAX_NAME } from '../record/header.js';
import { toLevel } from '../record/levels.js';
import { STAMP } from '../support/global.js';
import type { Fields } from '../support/kinds.js';
import { classOf, isPlain } from '../support/kinds.js';
import { isString } from '../support/options.js';
import type { Pipeline } from './pipeline.js';

/** Binds the fields of a child or a context. Libraries call this, so a mistake is reported, not thrown. */
export function bindFields(pipeline: Pipeline, parent: Bound | undefined, fields: unknown): Bound {
  if (fields == null || isPlain(fields)) return bind(parent, (fields ?? {}) as Fields, pipeline.policy);
  pipeline.multiplexer.report(new TypeError('fields must be a plain object'));
  return bind(parent, { '…': `[${classOf(fields)}]` }, pipeline.policy);
}

/**
 * Makes a log function. The pipeline keeps no list of them: each asks it again when `revision` has moved. A level of
 * its `own` stands in for the level rules.
 */
export function createLog(pipeline: Pipeline, given: unknown, bound?: Bound, own?: number): CologneLog {
  let revision = -1;
  let threshold = -1;
  let name = isString(given) ? given : DEFAULT_NAME;
  if (name.length > MAX_NAME) name = boundText(name, MAX_NAME, undefined);

  const passes = (level: number) => {
    if (revision !== pipeline.revision) {
      revision = pipeline.revision;
      threshold = own ?? pipeline.threshold(name);
    }
    return level <= threshold;
  };
  const at = (level: Level): LogMethod => {
    const method: LogMethod = (message, ...args) => {
      if (passes(level)) pipeline.write(name, level, message, args, method, bound);
    };
    return method;
  };

  const log = at(6) as CologneLog;
  log.emerg = at(0);
  log.alert = at(1);
  log.crit = log.fatal = at(2);
  log.error = at(3);
  log.warn = at(4);
  log.notice = at(5);
  log.info = log;
  log.debug = log.trace = at(7);
  log.enabled = (level) => passes(toLevel(level) ?? Infinity);
  log.child = (first: unknown, second?: unknown, level?: number) =>
    isString(first)
      ? createLog(
          pipeline,
          `${name}:${first}`,
          second == null ? bound : bindFields(pipeline, bound, second),
          own,
        )
      : createLog(pipeline, name, bindFields(pipeline, bound, first), second === STAMP ? level : own);
  return log;
}
