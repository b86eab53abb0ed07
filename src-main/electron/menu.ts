import { Menu, shell, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { CHANNELS, type MenuCommand } from '../protocol/desktop.js';
import { thisPlatform } from '../installation/this-platform.js';
import type { Desktop } from './desktop.js';

export function installMenu(window: BrowserWindow, desktop: Desktop): void {
  // The page handles these keys itself, as it must in a browser; the menu only shows them.
  const command = (label: string, name: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => window.webContents.send(CHANNELS.menu, name),
  });
  const recent = desktop.userData.recent.map((folder) => ({
    label: folder.replaceAll('&', '&&'),
    click: () => void desktop.open(window, () => folder),
  }));
  const reveal = async (): Promise<void> => {
    const { host } = await desktop.opened;
    if (host) await shell.openPath(host.services.workspace.root);
  };
  const separator = { type: 'separator' } as const;
  const { hasAppMenu } = thisPlatform;

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(hasAppMenu ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          command('New Story…', 'new-story'),
          command('New Module…', 'new-module'),
          separator,
          { label: 'Open Folder…', accelerator: 'CmdOrCtrl+O', click: () => void desktop.pickFolder(window) },
          { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
          { label: 'Open Example', click: () => void desktop.open(window, () => desktop.userData.example()) },
          { label: 'Show Workspace Folder', click: () => void reveal() },
          separator,
          command('Save', 'save', 'CmdOrCtrl+S'),
          separator,
          { role: hasAppMenu ? 'close' : 'quit' },
        ],
      },
      { role: 'editMenu' },
      {
        label: '&View',
        submenu: [
          command('Command Palette…', 'palette', 'CmdOrCtrl+K'),
          separator,
          command('Story', 'show-story', 'CmdOrCtrl+1'),
          command('Manifests', 'show-manifests', 'CmdOrCtrl+2'),
          command('Scenarios', 'show-scenarios', 'CmdOrCtrl+3'),
          separator,
          { role: 'resetZoom' },
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'togglefullscreen' },
          separator,
          { role: 'reload' },
          { role: 'toggleDevTools' },
        ],
      },
      { role: 'windowMenu' },
    ]),
  );
}
