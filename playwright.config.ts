import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import type { StoryscopeOptions } from 'storyscope/playwright';
import { findOnPath } from './scripts/lib/system-packages.js';
import { timeReporters } from './scripts/lib/times.js';

const canMakeDisplays = process.platform === 'linux' && findOnPath('Xvfb') !== undefined;

export default defineConfig<StoryscopeOptions>({
  testDir: 'tests/e2e',
  // Without path aliases, so that tests import the built package as its users do.
  tsconfig: 'tsconfig.base.json',
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  // Each worker needs a display of its own. A test also waits, so there is one more worker than there are cores.
  workers: canMakeDisplays ? Math.min(availableParallelism() + 1, 6) : 1,
  timeout: 90_000,
  expect: { timeout: 10_000 },
  reporter: [['list'], ...timeReporters('e2e')],
  use: {
    workspace: 'resources/example',
    viewport: { width: 1280, height: 800 },
    actionTimeout: 10_000,
    launchOptions: { executablePath: process.env.STORYSCOPE_BROWSER || undefined },
  },
});
