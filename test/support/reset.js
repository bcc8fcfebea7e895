// Test files share a worker, which saves a start of it for each. None may leave its settings to the next.
import { afterAll, vi } from 'vitest';

afterAll(() => {
  delete process.logging;
  vi.useRealTimers();
  vi.unstubAllEnvs();
});
