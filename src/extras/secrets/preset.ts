import type { Detector, RedactRule } from '../../record/redaction.js';
import { NAMES } from './names.js';
import { screen } from './pairs.js';
import { mask } from './text.js';

const detector: Detector = { mask, screen };

/**
 * Redaction rules for common secrets: `configure({ redact: [...secrets, 'user.ssn'] })`.
 *
 * A name is a secret's if it holds password or passphrase; if it ends in secret, token, authorization, cookie,
 * credentials or a kind of key (`apiKey`, `private_key`); or if it is `pass`, `pwd`, `auth`, `jwt`, `sessionId`,
 * `cardNumber` or `cvv`. Its value is hidden under a key, inside a string (`token=…`, `"secret":"…"`), and in a pair
 * (`['cookie', '…']`, `{ name: 'password', value: '…' }`, `--password …`). So are private keys in PEM and JWK form, the
 * credentials of URLs, and bearer and basic credentials. Prose such as `invalid token: expired` stays.
 */
export const secrets: readonly RedactRule[] = Object.freeze([...NAMES, detector as unknown as RedactRule]);
