import { defineConfig } from '@playwright/test';
import type { StoryscopeOptions } from 'storyscope/playwright';

export default defineConfig<StoryscopeOptions>({
  testDir: 'tests/e2e',
  // Without path aliases, so that tests import the built package as its users do.
  tsconfig: 'tsconfig.base.json',
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  // Windows share one display, and so one keyboard focus.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 10_000 },
  reporter: 'list',
  use: {
    workspace: 'resources/example',
    viewport: { width: 1280, height: 800 },
    actionTimeout: 10_000,
    launchOptions: { executablePath: process.env.STORYSCOPE_BROWSER || undefined },
  },
});
