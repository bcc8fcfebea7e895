/** Keeps the answers of `compute`. It forgets them all at `limit`, for keys that never repeat. */
export function memoize<Key, Answer>(compute: (key: Key) => Answer, limit: number): (key: Key) => Answer {
  const answers = new Map<Key, Answer>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined) {
      answer = compute(key);
      if (answers.size >= limit) answers.clear();
      answers.set(key, answer);
    }
    return answer;
  };
}
