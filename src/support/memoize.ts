import { isString } from './options.js';
import { detached } from './strings.js';

/** Keeps the answers of `compute`. It forgets them all at `limit`, for keys that never repeat. */
export function memoize<Key, Answer>(compute: (key: Key) => Answer, limit: number): (key: Key) => Answer {
  const answers = new Map<Key, Answer>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      const kept = isString(key) ? (detached(key) as Key) : key;
      answer = compute(kept);
      if (answers.size >= limit) answers.clear();
      answers.set(kept, answer);
    }
    return answer;
  };
}
