import { AsyncLocalStorage } from 'node:async_hooks';
import { shared } from '../../support/global.js';

/**
 * Runs a logger's own work outside the request that happened to cause it. The snapshot is taken when Cologne first
 * loads, so it holds no context of any provider, and no span of a tracer.
 */
export const outside = shared('outside', () => AsyncLocalStorage.snapshot());
