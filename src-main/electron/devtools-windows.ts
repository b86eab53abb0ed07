import { BrowserWindow, clipboard, dialog, type WebContents } from 'electron';
import { devToolsLink } from '../common/devtools-link.js';
import { laneOf } from '../framework/paths.js';
import type { Host } from '../host/host.js';
import { codeOf } from '../protocol/errors.js';
import type { InstancePath } from '../protocol/values.js';

/** DevTools draws within a second or so of loading. The rest is for a busy machine. */
const DRAW_TIMEOUT_MS = 20_000;
/** Its page has an empty body until its scripts have run. */
const HAS_DRAWN = `new Promise((resolve) => {
  const look = () => document.body.childElementCount > 0 && resolve(true);
  new MutationObserver(look).observe(document.body, { childList: true });
  setTimeout(() => resolve(false), ${DRAW_TIMEOUT_MS});
  look();
})`;

/** Resolves to whether DevTools appeared. In some versions of Electron, it does not load in a plain window. */
async function load(contents: WebContents, link: string): Promise<boolean> {
  try {
    await contents.loadURL(link);
    return (await contents.executeJavaScript(HAS_DRAWN)) === true;
  } catch (error) {
    // A later load has replaced this one.
    return codeOf(error) === 'ERR_ABORTED';
  }
}

async function offerLink(lane: string, link: string): Promise<void> {
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: 'DevTools did not load in this version of Electron.',
    detail: `To debug ${lane} in Chrome, paste this link into its address bar:\n\n${link}`,
    buttons: ['Copy link', 'Cancel'],
    cancelId: 1,
  });
  if (response === 0) await clipboard.writeText(link);
}

/** Electron's own DevTools, in a window for each instance that is being debugged. */
export class DevToolsWindows {
  private readonly windows = new Map<string, BrowserWindow>();

  /** The inspector's address comes from the host, so that the page cannot make DevTools connect elsewhere. */
  open({ services: { framework, debuggers } }: Host, id: string, path: InstancePath): void {
    const story = framework.get(id);
    const lane = laneOf(path);
    const key = JSON.stringify([id, lane]);
    const { inspector } = story.lane(path);
    const known = this.windows.get(key);
    if (known) return known.show();
    if (inspector === null) return;

    const window = new BrowserWindow({
      width: 1100,
      height: 720,
      title: `${lane} in ${id} – DevTools`,
      autoHideMenuBar: true,
      webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
    });
    // The console's menu would capture the keyboard shortcuts of DevTools.
    window.removeMenu();
    window.on('page-title-updated', (event) => event.preventDefault());
    window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    window.webContents.on(
      'will-navigate',
      (event, url) => url.startsWith('devtools://') || event.preventDefault(),
    );
    let loads = 0;
    let hasFailed = false;
    const attach = async (address: string): Promise<void> => {
      const mine = ++loads;
      const link = devToolsLink(address);
      // A load also fails when a later load replaces it, or its window is closed.
      if ((await load(window.webContents, link)) || mine !== loads || window.isDestroyed()) return;
      hasFailed = true;
      window.destroy();
      await offerLink(lane, link);
    };
    const stopFollowing = framework.changed.subscribe(({ story: changed, event }) => {
      if (changed !== id) return;
      if (!event) window.destroy();
      else if (event.kind === 'instance' && event.inspector && laneOf(event.path) === lane)
        void attach(event.inspector);
    });
    window.on('close', () => loads++);
    window.on('closed', () => {
      stopFollowing();
      this.windows.delete(key);
      // After a failure, the handler stays paused for Chrome.
      if (!hasFailed) debuggers.continue(story, path).catch(() => undefined);
    });
    this.windows.set(key, window);
    void attach(inspector);
  }

  closeAll(): void {
    for (const window of [...this.windows.values()]) window.destroy();
  }
}
