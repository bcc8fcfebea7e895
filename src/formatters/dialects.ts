import { type Check, check } from '../support/options.js';
import { aws } from './services/aws.js';
import { datadog } from './services/datadog.js';
import type { Dialect } from './services/dialect.js';
import { ecs } from './services/ecs.js';
import { gcp } from './services/gcp.js';

export { GCP_LEVELS } from './services/gcp.js';
export type { Dialect };

export const DIALECTS = { gcp, aws, datadog, ecs };

/** Google Cloud Logging, AWS CloudWatch, Datadog, or the Elastic Common Schema. */
export type DialectName = keyof typeof DIALECTS;

export interface JsonOptions {
  /** Writes each line with the keys that this service reads. Default: none, which gives the record's JSON form. */
  dialect?: DialectName | undefined;
}

export const DIALECT: Check = {
  test: (value) => Object.keys(DIALECTS).includes(value as string),
  accepts: 'gcp, aws, datadog or ecs',
};

/** The dialect that the options of `Formatters.Json` ask for. Other options are a subclass's, and are passed over. */
export function dialectOf(options: JsonOptions | undefined): Dialect | undefined {
  const name = options?.dialect;
  if (name !== undefined) check('option "dialect" of Formatters.Json', name, DIALECT);
  return name && DIALECTS[name];
}
