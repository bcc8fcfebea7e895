import { hasMethod } from './options.js';

/** Refuses a promise where an answer is needed now. Its rejection must not bring the process down. */
export function atOnce<Answer>(answer: Answer): Answer {
  if (!hasMethod(answer, 'then')) return answer;
  Promise.resolve(answer).catch(() => {});
  throw new TypeError('cologne: the function must answer at once; got a promise');
}
