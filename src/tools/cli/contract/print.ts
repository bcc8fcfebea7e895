import { type Fields, isPlain } from '../../../support/kinds.js';

/** Indented JSON in which a field without parts takes one line, so that a change reads well in a diff. */
export function print(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || !value) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value as Fields).filter(([, member]) => member !== undefined);
  const members = entries.map(
    ([key, member]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(member, `${indent}  `),
  );
  const [open, close] = isList ? '[]' : '{}';
  if (entries.some(([, member]) => [member].flat().some(isPlain)))
    return `${open}\n${members.map((member) => `${indent}  ${member}`).join(',\n')}\n${indent}${close}`;
  return isList || members.length === 0
    ? `${open}${members.join(', ')}${close}`
    : `{ ${members.join(', ')} }`;
}
