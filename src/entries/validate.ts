export { type ValidatingOptions, validating } from '../validate/logger.js';
export type { Problem } from '../validate/problem.js';
export {
  assertValid,
  InvalidRecordError,
  isValid,
  type ValidateOptions,
  type Validation,
  validate,
} from '../validate/validate.js';
