import type { Detector, RedactRule } from '../../record/redaction.js';
import { NAMES } from './names.js';
import { screen } from './pairs.js';
import { mask } from './text.js';

const detector: Detector = { mask, screen };

/** Redaction rules for common secrets: `configure({ redact: [...secrets, 'user.ssn'] })`. */
export const secrets: readonly RedactRule[] = Object.freeze([...NAMES, detector as unknown as RedactRule]);
