import { outside } from '../../../loggers/stream/outside.js';
import { hold, letGo } from '../../../support/exit.js';
import { shared } from '../../../support/global.js';
import type { Lifetime } from '../delivery/lifetime.js';
import { WorkerCourier } from './courier.js';

/** No timer or socket of a logger holds the process. When nothing else does, the loggers get a last turn. */
export const processLifetime: Lifetime = {
  // Half of what Socket.IO and nginx take by default.
  batchBytes: 500_000,
  watch: hold,
  unwatch: letGo,
  outside,
  courier: () => shared('courier', () => new WorkerCourier()),
};
