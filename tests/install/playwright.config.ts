import { defineConfig } from '@playwright/test';
import base from '../../playwright.config.js';
import { timeReporters } from '../../scripts/lib/times.js';

export default defineConfig({
  ...base,
  testDir: '.',
  tsconfig: '../../tsconfig.base.json',
  outputDir: '../../test-results/install',
  workers: Math.min(Number(base.workers), 2),
  timeout: 900_000,
  reporter: [['list'], ...timeReporters('install')],
});
