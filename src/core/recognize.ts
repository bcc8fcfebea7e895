import { hasMethod } from '../support/options.js';
import type { Provider } from './provider.js';

const MEMBERS = [
  'configure',
  'addLogger',
  'removeLogger',
  'setLevel',
  'withContext',
  'log',
  'flush',
  'create',
];

/** Goes by shape, since the provider may come from another copy of the package. */
export const isCologne = (provider: unknown): provider is Provider =>
  MEMBERS.every((name) => hasMethod(provider, name));
