import { dirname } from 'node:path';
import { app, dialog, session, type BrowserWindow } from 'electron';
import { Emitter } from '../common/emitter.js';
import { Host } from '../host/host.js';
import { requireOpenable } from '../host/lifecycle/openable.js';
import { loginPath } from '../installation/login-path.js';
import type { UserData } from '../installation/user-data.js';
import { messageOf } from '../protocol/errors.js';
import { workspaceRoot } from '../workspace/root.js';
import type { LaunchArguments } from './launch-arguments.js';
import { OffscreenBrowser } from './offscreen-browser.js';
import { ChromiumProfile } from './profile.js';

export type Opened =
  { host: Host } | { host?: undefined; error: string; folder: () => string; stateDir?: string };

/** An AppImage's launcher adds the flag without a word, where the system forbids user namespaces. */
const NO_SANDBOX =
  "This AppImage runs without Chromium's sandbox, which guards your files from modules' pages. To have it, use the tar.gz download: see docs/install.md.";

/** Only a packaged app needs this. Otherwise the command line or a test started the app, with the user's PATH. */
async function adoptLoginPath(): Promise<void> {
  const path = app.isPackaged ? await loginPath(process.env) : undefined;
  if (path !== undefined) process.env.PATH = path;
}

function rootOf(folder: () => string): string | undefined {
  try {
    return workspaceRoot(folder());
  } catch {
    // Starting its host will say why.
    return undefined;
  }
}

/** Owns the host of the workspace that the window shows, and switches to another workspace. */
export class Desktop {
  /** A workspace was opened, or failed to. */
  readonly changed = new Emitter();
  readonly profile: ChromiumProfile;
  opened: Promise<Opened>;

  constructor(
    readonly userData: UserData,
    private readonly launch: LaunchArguments,
  ) {
    const folder = (): string => launch.folder ?? userData.startingFolder();
    this.profile = new ChromiumProfile(userData, rootOf(folder));
    this.opened = adoptLoginPath().then(() => this.start(folder, launch.stateDir));
  }

  /** The present workspace keeps running if it is the one asked for, or if that one is refused. */
  async open(window: BrowserWindow, folder: () => string): Promise<void> {
    const { host } = await this.opened;
    try {
      if (host) {
        const root = workspaceRoot(folder());
        if (root === host.services.workspace.root) return;
        requireOpenable(root);
      }
    } catch (error) {
      host?.services.notices.post('warning', messageOf(error));
      return;
    }
    await this.replace(window, folder);
  }

  /** Tries again to open the workspace that was refused. */
  async retry(window: BrowserWindow): Promise<void> {
    const opened = await this.opened;
    if (!opened.host) await this.replace(window, opened.folder, opened.stateDir);
  }

  async pickFolder(window: BrowserWindow): Promise<void> {
    const [latest] = this.userData.recent;
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Open a folder of modules',
      // Otherwise the dialog starts in Downloads each time.
      defaultPath: latest === undefined ? app.getPath('home') : dirname(latest),
      properties: ['openDirectory', 'createDirectory'],
    });
    const [folder] = filePaths;
    if (folder !== undefined) await this.open(window, () => folder);
  }

  async close(): Promise<void> {
    await (await this.opened).host?.close();
  }

  private async replace(window: BrowserWindow, folder: () => string, stateDir?: string): Promise<void> {
    this.opened = this.close().then(() => this.start(folder, stateDir));
    window.webContents.reload();
    await this.opened;
  }

  private async start(folder: () => string, stateDir?: string): Promise<Opened> {
    try {
      const host = await Host.start({
        workspace: folder(),
        port: this.launch.port,
        stateDir,
        quit: () => app.quit(),
        launchBrowser: () => app.whenReady().then(() => new OffscreenBrowser()),
        warn: (message) => console.error(message),
      });
      const { root } = host.services.workspace;
      // A deleted profile leaves nothing behind. No page can reach this storage again, so a failure does no harm.
      host.services.pages.abandoned.subscribe((origins) => {
        for (const origin of origins)
          session.defaultSession.clearStorageData({ origin }).catch(() => undefined);
      });
      this.userData.remember(root);
      this.profile.remember(root);
      if (app.isPackaged) app.addRecentDocument(root);
      if (process.env.APPIMAGE && app.commandLine.hasSwitch('no-sandbox'))
        host.services.notices.post('warning', NO_SANDBOX);
      this.changed.emit();
      return { host };
    } catch (error) {
      console.error(messageOf(error));
      return { error: messageOf(error), folder, stateDir };
    }
  }
}
