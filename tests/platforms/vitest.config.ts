import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { timeReporters } from '../../scripts/lib/times.js';

export default defineConfig({
  resolve: { alias: { '@common': resolve('src-main/common') } },
  test: {
    include: ['tests/platforms/*.test.ts'],
    maxWorkers: 3,
    reporters: ['default', ...timeReporters('platforms')],
    testTimeout: 900_000,
    hookTimeout: 300_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
  },
});
