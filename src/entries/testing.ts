export { assertLogged, assertValidLog, matchers } from '../testing/assertions.js';
export { type Capture, capture } from '../testing/capture.js';
export type { Expected } from '../testing/expected.js';
