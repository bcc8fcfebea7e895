export { type FilterOptions, filter } from '../routing/filter.js';
export { type HoldOptions, holdUntilError } from '../routing/hold.js';
export { type LogWithLevels, withLevels } from '../routing/levels.js';
export { type Sequence, type Sequencer, type SequencerOptions, sequencer } from '../routing/sequence.js';
export { type ThrottleOptions, throttle } from '../routing/throttle.js';
export { type TransformOptions, transform } from '../routing/transform.js';
export { type LoggerLike, toLogger, type Wrapper } from '../routing/wrapper.js';
