import { checkOptions, integer } from '../support/options.js';

/** Where a record is cut. Each cut is marked in the record. */
export interface Limits {
  /** Characters of one string. Default 100,000. */
  string: number;
  /** Levels of nesting. Default 64, and at most 500. */
  depth: number;
  /** Keys of one object, or items of one array. Default 10,000. */
  breadth: number;
  /**
   * Characters of a whole record, counted before JSON escaping. Default 1,000,000, and at most 50,000,000. The message
   * may take a half, and the option `fields`, the async context and a child's fields an eighth each. The last tenth is
   * kept for top-level fields.
   */
  size: number;
}

export const DEFAULT_LIMITS: Limits = { string: 100_000, depth: 64, breadth: 10_000, size: 1_000_000 };

/** As wide as a provider's limits can be, for copying a record without cutting what the application let through. */
export const WIDEST: Limits = { string: 50_000_000, depth: 501, breadth: Infinity, size: 100_000_000 };

/** The message may take half of a record's size, and the fields have the rest. */
export const longestMessage = ({ string, size }: Limits): number => Math.min(string, size >> 1);

export function parseLimits(given: Partial<Limits>): Limits {
  // The upper bounds keep the walk inside the call stack, and the escaped line inside V8's longest string.
  checkOptions('limits', given, {
    string: integer(1),
    depth: integer(1, 500),
    breadth: integer(1),
    size: integer(1000, 50_000_000),
  });
  const limits = { ...DEFAULT_LIMITS };
  for (const key of Object.keys(given) as (keyof Limits)[]) limits[key] = given[key] ?? limits[key];
  return limits;
}
