import type { Logger } from '../../record/types.js';
import { check, checkOptions, FUNCTION, LOGGER, OBJECT } from '../../support/options.js';
import { reportOnce } from '../../support/report.js';
import { checkerFor, InvalidRecordError, validate } from './validate.js';

export interface ValidatingOptions {
  /** A contract or another JSON Schema that each record must meet too, as in `validate`. Default: none. */
  schema?: object;
  /** Called for each invalid record. Default: the provider's `onError`; without that, the first is printed on stderr. */
  onInvalid?: (error: InvalidRecordError) => unknown;
}

/** Wraps a logger, and reports each invalid record on its way there. The logger still gets them all. */
export function validating(logger: Logger, options: ValidatingOptions = {}): Logger {
  check('the logger of validating', logger, LOGGER);
  checkOptions('validating', options, { schema: OBJECT, onInvalid: FUNCTION });
  const { schema, onInvalid } = options;
  // A wrong schema is a wrong configuration, so it throws now and not at the first record.
  checkerFor(schema);
  let report = reportOnce('validation');
  const tell = async (error: InvalidRecordError) => (onInvalid ?? report)(error);

  return {
    log(...records) {
      for (const record of records) {
        const { valid, errors } = validate(record, { schema, form: 'memory' });
        if (!valid) tell(new InvalidRecordError(record, errors)).catch(report);
      }
      return logger.log(...records);
    },
    flush: () => logger.flush?.(),
    close: () => (logger.close ?? logger.flush)?.call(logger),
    attach(given) {
      report = given;
      logger.attach?.(given);
    },
  };
}
