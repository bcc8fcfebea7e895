// How the other entries reach the package's provider. The build turns this module into the name `cologne`, so
// that a bundler for browsers gives them the browser's provider.
export { cologne as default } from './node.js';
