export { expect } from '@playwright/test';
export { test, type StoryscopeFixtures, type StoryscopeOptions } from './fixtures.js';
export { launchDesktop, launchHost, type DesktopApp, type RunningHost, type ServedHost } from './launch.js';
export { ConsoleWindow } from './pages.js';
export { createSandbox, type Sandbox } from './sandbox.js';
