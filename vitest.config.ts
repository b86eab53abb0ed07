import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { timeReporters } from './scripts/lib/times.js';

export default defineConfig({
  test: {
    include: ['tests/{unit,integration}/**/*.test.ts'],
    // Much of a test's time is spent waiting for a process, so one worker would not keep a core busy.
    maxWorkers: Math.min(availableParallelism() * 2, 8),
    // A worker loads the host once, and not once for each file. No test may leave a mock or a global behind.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    reporters: ['default', ...timeReporters('node')],
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000, interval: 20 } },
  },
});
