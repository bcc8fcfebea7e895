import cologne from '../entries/index.js';
import { shared } from './shared.js';

// Whatever logging itself prints must not be captured, or it would be logged and printed again without end.
// So a bridge hands a record on under a mark, which follows the async calls that the loggers start.

/** The mark is a field in the context of a private provider, which has the platform's async storage. */
function createMark() {
  let seen = false;
  const carrier = cologne.create();
  carrier.addLogger({
    log(record) {
      seen = 'output' in record;
    },
  });
  // Only setLevel wins over COLOGNE_LEVEL.
  carrier.setLevel('info');
  const probe = carrier('output');
  return {
    run: <Result>(callback: () => Result) => carrier.withContext({ output: true }, callback),
    isSet() {
      probe('');
      return seen;
    },
  };
}

const state = () => shared<{ mark?: ReturnType<typeof createMark> }>('output', () => ({}));

/** Starts marking. An application that captures nothing does not pay for async context. */
export function watchOutput(): void {
  state().mark ??= createMark();
}

/** Runs `callback` as output: no bridge captures what it prints, now or later. */
export function asOutput<Result>(callback: () => Result): Result {
  const { mark } = state();
  return mark ? mark.run(callback) : callback();
}

export const isOutput = (): boolean => state().mark?.isSet() ?? false;
