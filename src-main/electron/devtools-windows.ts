import { BrowserWindow } from 'electron';
import { laneOf } from '../framework/paths.js';
import type { Host } from '../host/host.js';
import type { InstancePath } from '../protocol/values.js';

const urlFor = (address: string): string =>
  `devtools://devtools/bundled/js_app.html?v8only=true&panel=sources&${address.replace('://', '=')}`;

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
    // A load is rejected when a later load replaces it.
    const attach = (address: string): void => void window.loadURL(urlFor(address)).catch(() => undefined);
    const stopFollowing = framework.changed.subscribe(({ story: changed, event }) => {
      if (changed !== id) return;
      if (!event) window.destroy();
      else if (event.kind === 'instance' && event.inspector && laneOf(event.path) === lane)
        attach(event.inspector);
    });
    window.on('closed', () => {
      stopFollowing();
      this.windows.delete(key);
      debuggers.continue(story, path).catch(() => undefined);
    });
    this.windows.set(key, window);
    attach(inspector);
  }

  closeAll(): void {
    for (const window of [...this.windows.values()]) window.destroy();
  }
}
