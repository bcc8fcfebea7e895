import { escapeControls } from '../../../support/escape.js';
import { typeWords } from '../../validate/explain.js';
import { problem, quote } from '../../validate/problem.js';
import { type Finding, findingAt } from '../findings.js';
import { nameOf } from '../read/files.js';
import type { Shape, Shapes, Sighting } from './shapes.js';

/** Each field that has more than one type, as a search engine sees it: whatever the name, and with dots for nesting. */
export function conflictsIn(shapes: Shapes): Finding[] {
  const paths = new Map<string, Map<string, Sighting>>();
  const note = (path: string, type: string, seen: Sighting) => {
    const types = paths.get(path) ?? new Map<string, Sighting>();
    if (!types.has(type)) paths.set(path, types.set(type, seen));
  };
  function visit(shape: Shape, path: string): void {
    for (const [type, seen] of shape.types) if (type !== 'null' && type !== 'mark') note(path, type, seen);
    if (shape.items) visit(shape.items, `${path}[]`);
    const prefix = path && `${path}.`;
    for (const ids of shape.byId.values()) visit(ids.shape, `${prefix}*`);
    for (const [key, field] of shape.fields) {
      const [seen] = field.types.values();
      for (const { index } of key.matchAll(/(?<=.)\./g))
        if (seen) note(prefix + key.slice(0, index), 'object', seen);
      visit(field, prefix + key);
    }
  }
  for (const { shape } of shapes.names.values()) visit(shape, '');

  return [...paths.keys()].sort().flatMap((path) => {
    const types = [...(paths.get(path) ?? [])];
    const last = types[1]?.[1];
    if (!last) return [];
    const places = types.map(
      ([type, { name, file, line }]) => `${typeWords(type)} from ${quote(name)} at ${nameOf(file)}:${line}`,
    );
    const { message, ...words } = problem([], places.join(' and '), 'one type');
    const field = escapeControls(path);
    return findingAt(last.file, { line: last.line }, { ...words, field, message: `${field}: ${message}` });
  });
}
