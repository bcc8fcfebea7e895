import type { Fields } from '../support/kinds.js';
import { isJsonScalar, isPlain } from '../support/kinds.js';

export type Path = (string | number)[];

/** A place where a record holds what JSON cannot. With `thrown`, `value` is what reading it threw. */
export interface Stray {
  path: Path;
  value: unknown;
  why: 'type' | 'cycle' | 'size' | 'thrown';
}

/** Checks REC-3 for all but the timestamp. Past `depth` levels or `room` values, the rest is too large. */
export function straysOf(record: Fields, depth: number, room = Infinity): Stray[] {
  const strays: Stray[] = [];
  const visit = (holder: Fields | unknown[], path: Path, ancestors: unknown[]) => {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const stray = (why: Stray['why'], value?: unknown) => strays.push({ path: [...path, key], value, why });
      if (room-- < 0) return stray('size');
      try {
        const value = (holder as Fields)[key];
        if (isJsonScalar(value) || (holder === record && key === '_timestamp')) continue;
        if (!Array.isArray(value) && !isPlain(value)) stray('type', value);
        else if (ancestors.includes(value)) stray('cycle');
        else if (path.length >= depth) stray('size');
        else visit(value, [...path, key], [...ancestors, value]);
      } catch (error) {
        stray('thrown', error);
      }
    }
  };
  visit(record, [], [record]);
  return strays;
}
