import type { Level } from '../generated/log-json.js';
import type { CologneLog } from '../protocol/cologne-log.js';
import type { LogMethod } from '../protocol/types.js';
import type { Bound } from '../record/bound.js';
import { boundText } from '../record/cut.js';
import { DEFAULT_NAME, MAX_NAME } from '../record/header.js';
import { ALERT, CRIT, DEBUG, EMERG, ERROR, INFO, NOTICE, toLevel, WARNING } from '../record/levels.js';
import { OWN_THRESHOLD } from '../support/global.js';
import { attempt } from '../support/kinds.js';
import { isString } from '../support/options.js';
import { wellFormed } from '../support/strings.js';
import { Gate } from './gate.js';
import type { Pipeline } from './pipeline.js';

const logName = (given: unknown) =>
  isString(given) ? wellFormed(boundText(given, MAX_NAME, undefined)) : DEFAULT_NAME;

const ownThresholdIn = (fields: unknown) =>
  attempt(() => (fields as { [OWN_THRESHOLD]?: number } | undefined)?.[OWN_THRESHOLD]);

/** What `provider(name)` gives. */
export const createLog = (pipeline: Pipeline, name: unknown): CologneLog =>
  logFor(pipeline, new Gate(pipeline, logName(name)), undefined);

function logFor(pipeline: Pipeline, gate: Gate, bound: Bound | undefined): CologneLog {
  const at = (level: Level): LogMethod => {
    const method: LogMethod = (message, ...args) => {
      if (gate.passes(level)) pipeline.write(gate.name, level, message, args, method, bound);
    };
    return method;
  };

  const log = at(INFO) as CologneLog;
  log.emerg = at(EMERG);
  log.alert = at(ALERT);
  log.crit = log.fatal = at(CRIT);
  log.error = at(ERROR);
  log.warn = at(WARNING);
  log.notice = at(NOTICE);
  log.info = log;
  log.debug = log.trace = at(DEBUG);
  log.enabled = (level) => gate.passes(toLevel(level) ?? Infinity);
  log.child = (first: unknown, second?: unknown) => {
    if (isString(first)) {
      const named = new Gate(pipeline, logName(`${gate.name}:${first}`), gate.ownThreshold);
      return logFor(pipeline, named, second == null ? bound : pipeline.bind(bound, second));
    }
    const threshold = ownThresholdIn(first);
    const itsGate = threshold === undefined ? gate : new Gate(pipeline, gate.name, threshold);
    return logFor(pipeline, itsGate, pipeline.bind(bound, first));
  };
  return log;
}
