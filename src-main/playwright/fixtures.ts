import { test as base } from '@playwright/test';
import { launchDesktop, launchHost, type DesktopApp, type ServedHost } from './launch.js';
import { ConsoleWindow } from './pages.js';
import { createSandbox, type Sandbox } from './sandbox.js';

export interface StoryscopeOptions {
  /** The folder of modules. The default is the current folder. */
  workspace: string;
  /** Whether each test gets its own copy of it. The default is true. */
  copyWorkspace: boolean;
}

export interface StoryscopeFixtures {
  sandbox: Sandbox;
  /** The host alone, with no window. */
  host: ServedHost;
  /** The console in Electron. */
  desktop: DesktopApp;
  /** The console of `host`, in Playwright's browser. */
  browserConsole: ConsoleWindow;
}

export const test = base.extend<StoryscopeOptions & StoryscopeFixtures>({
  workspace: ['.', { option: true }],
  copyWorkspace: [true, { option: true }],

  sandbox: async ({ workspace, copyWorkspace }, use) => {
    const sandbox = createSandbox(workspace, copyWorkspace);
    await use(sandbox);
    sandbox.remove();
  },

  host: async ({ sandbox }, use) => {
    const host = await launchHost(sandbox);
    await use(host);
    await host.close();
  },

  desktop: async ({ sandbox }, use) => {
    const desktop = await launchDesktop(sandbox);
    await use(desktop);
    await desktop.close();
  },

  browserConsole: async ({ host, page }, use) => {
    const window = new ConsoleWindow(page);
    await page.goto(host.consoleUrl);
    await window.ready();
    await use(window);
    // Left open, it would try to reconnect while the host closes.
    await page.goto('about:blank');
  },
});
