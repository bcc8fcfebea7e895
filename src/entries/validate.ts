export { type ValidatingOptions, validating } from '../tools/validate/logger.js';
export type { Problem } from '../tools/validate/problem.js';
export {
  assertValid,
  InvalidRecordError,
  isValid,
  type ValidateOptions,
  type Validation,
  validate,
} from '../tools/validate/validate.js';
