export { assertLogged, assertValidLog, matchers } from '../tools/testing/assertions.js';
export { type Capture, capture } from '../tools/testing/capture.js';
export type { Expected } from '../tools/testing/expected.js';
