import type { Provider } from '../core/provider.js';
import { hasMethod } from '../support/options.js';

const METHODS = ['configure', 'addLogger', 'removeLogger', 'setLevel', 'log', 'flush', 'create'];

/** Goes by shape, since the provider may come from another copy of the package. */
export const isCologne = (provider: unknown): provider is Provider =>
  METHODS.every((name) => hasMethod(provider, name));
