export { test, type StoryscopeFixtures, type StoryscopeOptions } from './fixtures.js';
export { launchDesktop, launchHost, type DesktopApp, type RunningHost, type ServedHost } from './launch.js';
export { ConsoleWindow } from './page-objects.js';
export { createSandbox, type Sandbox } from './sandbox.js';
export { expect } from './matchers/matchers.js';
export { loadScenarios, type ScenarioTest } from './scenarios.js';
export type { InstanceHandle } from './instance-handle.js';
export type { StoryHandle } from './story-handle.js';
