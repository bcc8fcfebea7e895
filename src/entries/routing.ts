export { type FilterOptions, filter } from '../extras/routing/filter.js';
export { type HoldOptions, holdUntilError } from '../extras/routing/hold.js';
export { type LogWithLevels, withLevels } from '../extras/routing/levels.js';
export {
  type Sequence,
  type Sequencer,
  type SequencerOptions,
  sequencer,
} from '../extras/routing/sequence.js';
export { type ThrottleOptions, throttle } from '../extras/routing/throttle.js';
export { type TransformOptions, transform } from '../extras/routing/transform.js';
export { type LoggerLike, toLogger, type Wrapper } from '../extras/routing/wrapper.js';
