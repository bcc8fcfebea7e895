// Providers that are Cologne but for one fault each, by the id of the rule that the fault breaks.

import { context } from './context.js';
import { core } from './core.js';
import { message } from './message.js';
import { record } from './record.js';

export { faulty } from './means.js';
export const broken = { ...core, ...context, ...message, ...record };
