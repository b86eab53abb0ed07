import { test as base, type TestInfo } from '@playwright/test';
import { resolve } from 'node:path';
import { Observer } from '../automation/observer.js';
import { findPageFault } from '../automation/page-faults.js';
import { messageOf } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import type { ProfileStart } from '../protocol/schemas/profiles.js';
import { reportStories } from './artifacts/failed-stories.js';
import { WindowVideo } from './artifacts/window-video.js';
import { withoutSecrets, withSecrets } from './known-secrets.js';
import {
  launchDesktopWithVideo,
  launchHost,
  type DesktopApp,
  type RunningHost,
  type ServedHost,
} from './launch.js';
import { ConsoleWindow } from './page-objects.js';
import { createSandbox, type Sandbox } from './sandbox.js';

export interface StoryscopeOptions {
  /** The folder of modules. The default is the current folder. */
  workspace: string;
  /** Whether each test gets its own copy of it. The default is true. */
  copyWorkspace: boolean;
  /** What each test's fresh profile starts from: agents' links, and a folder to copy in, named like `workspace`. */
  profile?: ProfileStart;
  /** With true, the host's browser draws modules' pages. Instances and matchers then reach into them, and a broken page fails the test. */
  drawPages?: boolean;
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

/** The first fault in a page that the host draws, of any story. */
async function faultOfPages(call: Call): Promise<string | undefined> {
  for (const { id: story, readOnly } of (await call('story.list', {})).stories) {
    if (readOnly || !(await call('page.draw', { story })).enabled) continue;
    await call('page.rest', { story });
    const fault = await findPageFault(new Observer(call, story));
    if (fault) return withoutSecrets(fault.message);
  }
  return undefined;
}

/** Fails a test that has left a page broken. It reports the stories of a test that failed, then closes its host. */
async function finish({ client, close }: RunningHost, testInfo: TestInfo, drawPages = false): Promise<void> {
  try {
    const fault = drawPages && testInfo.status === 'passed' ? await faultOfPages(client.call) : undefined;
    if (fault !== undefined || testInfo.status !== testInfo.expectedStatus)
      await reportStories(client.call, testInfo);
    if (fault !== undefined) throw new Error(fault);
  } finally {
    await close();
  }
}

const hosts = new WeakMap<Sandbox, RunningHost>();

/** A second host cannot open the same sandbox, and with a window that would show only as a timeout. */
async function onlyHost<Host extends RunningHost>(
  sandbox: Sandbox,
  { profile, drawPages }: Pick<StoryscopeOptions, 'profile' | 'drawPages'>,
  launch: () => Promise<Host>,
): Promise<Host> {
  const isTaken = await hosts
    .get(sandbox)
    ?.client.call('story.list', {})
    .then(Boolean, () => false);
  if (isTaken)
    throw new Error(
      'A test and its hooks can use either "desktop", or "host" and "browserConsole". "desktop" has all that "host" has, such as story() and stub().',
    );
  const host = await launch();
  hosts.set(sandbox, host);
  const refuse = (option: string) => async (error: unknown) => {
    await host.close();
    throw new Error(`The "${option}" option cannot be used: ${withoutSecrets(messageOf(error))}`);
  };
  if (profile)
    await host.client
      .call('profile.fill', { ...withSecrets(profile), data: profile.data && resolve(profile.data) })
      .catch(refuse('profile'));
  if (drawPages) await host.client.call('page.draw', { enabled: true }).catch(refuse('drawPages'));
  return host;
}

export const test = base.extend<StoryscopeOptions & StoryscopeFixtures>({
  workspace: ['.', { option: true }],
  copyWorkspace: [true, { option: true }],
  profile: [undefined, { option: true }],
  drawPages: [false, { option: true }],

  sandbox: async ({ workspace, copyWorkspace }, use) => {
    const sandbox = createSandbox(workspace, copyWorkspace);
    await use(sandbox);
    sandbox.remove();
  },

  host: async ({ sandbox, profile, drawPages }, use, testInfo) => {
    const host = await onlyHost(sandbox, { profile, drawPages }, () => launchHost(sandbox));
    await use(host);
    await finish(host, testInfo, drawPages);
  },

  desktop: async ({ sandbox, profile, drawPages, video, actionTimeout }, use, testInfo) => {
    const recording = new WindowVideo(video, testInfo);
    const desktop = await onlyHost(sandbox, { profile, drawPages }, () =>
      launchDesktopWithVideo(sandbox, recording),
    );
    if (actionTimeout) desktop.window.page.setDefaultTimeout(actionTimeout);
    await use(desktop);
    await finish(desktop, testInfo, drawPages).finally(() => recording.attachOrDiscard());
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
