import { app, dialog, type BrowserWindow } from 'electron';
import { Emitter } from '../common/emitter.js';
import { Host } from '../host/host.js';
import { loginPath } from '../installation/login-path.js';
import type { UserData } from '../installation/user-data.js';
import { messageOf } from '../protocol/errors.js';
import type { LaunchArguments } from './launch-arguments.js';

export type Opened = { host: Host } | { host?: undefined; error: string };

/** Only a packaged app needs this. Otherwise the command line or a test started the app, with the user's PATH. */
async function adoptLoginPath(): Promise<void> {
  const path = app.isPackaged ? await loginPath(process.env) : undefined;
  if (path !== undefined) process.env.PATH = path;
}

/** Owns the host of the workspace that the window shows, and switches to another workspace. */
export class Desktop {
  /** A workspace was opened, or failed to. */
  readonly changed = new Emitter();
  opened: Promise<Opened>;

  constructor(
    readonly userData: UserData,
    private readonly launch: LaunchArguments,
  ) {
    this.opened = adoptLoginPath().then(() =>
      this.start(() => launch.folder ?? userData.startingFolder(), launch.stateDir),
    );
  }

  async open(window: BrowserWindow, folder: () => string): Promise<void> {
    this.opened = this.close().then(() => this.start(folder));
    window.webContents.reload();
    await this.opened;
  }

  async pickFolder(window: BrowserWindow): Promise<void> {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title: 'Open a folder of modules',
      properties: ['openDirectory', 'createDirectory'],
    });
    const [folder] = filePaths;
    if (folder !== undefined) await this.open(window, () => folder);
  }

  async close(): Promise<void> {
    await (await this.opened).host?.close();
  }

  private async start(folder: () => string, stateDir?: string): Promise<Opened> {
    try {
      const host = await Host.start({
        workspace: folder(),
        port: this.launch.port,
        stateDir,
        quit: () => app.quit(),
        warn: (message) => console.error(message),
      });
      const { root } = host.services.workspace;
      this.userData.remember(root);
      if (app.isPackaged) app.addRecentDocument(root);
      this.changed.emit();
      return { host };
    } catch (error) {
      console.error(messageOf(error));
      return { error: messageOf(error) };
    }
  }
}
