export { test, type StoryscopeFixtures, type StoryscopeOptions } from './fixtures.js';
export { launchDesktop, launchHost, type DesktopApp, type RunningHost, type ServedHost } from './launch.js';
export { ConsoleWindow } from './pages.js';
export { createSandbox, type Sandbox } from './sandbox.js';
export { expect } from './matchers.js';
export { loadScenarios, type ScenarioTest } from './scenarios.js';
export type { InstanceHandle } from './instance-handle.js';
export type { StoryHandle } from './story-handle.js';
