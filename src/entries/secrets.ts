export { onlyIn } from '../extras/secrets/only-in.js';
export { secrets } from '../extras/secrets/preset.js';
