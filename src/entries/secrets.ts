export { secrets } from '../extras/secrets/preset.js';
