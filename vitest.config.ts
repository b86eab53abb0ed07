import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { timeReporters } from './scripts/lib/times.js';

/** With no earlier times to go by, Vitest starts the largest files first. The explorer's are small, and take longest. */
class ExplorerFirst extends BaseSequencer {
  async sort(files: TestSpecification[]) {
    const isExplorer = ({ moduleId }: TestSpecification) =>
      Number(moduleId.includes('/integration/explorer/'));
    return (await super.sort(files)).sort((a, b) => isExplorer(b) - isExplorer(a));
  }
}

export default defineConfig({
  // For the tests of the window's stores.
  plugins: [vue()],
  resolve: {
    alias: {
      '@protocol': fileURLToPath(new URL('src-main/protocol', import.meta.url)),
      '@common': fileURLToPath(new URL('src-main/common', import.meta.url)),
    },
  },
  test: {
    sequence: { sequencer: ExplorerFirst },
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
