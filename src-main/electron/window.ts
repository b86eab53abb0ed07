import { join } from 'node:path';
import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
import { installation } from '../installation/installation.js';
import type { UserData } from '../installation/user-data.js';
import { CONSOLE_URL } from './console-protocol.js';

const FIRST_SIZE = { width: 1360, height: 860, maximized: false };
/** Monaco reads the clipboard for the Paste of its own menu. */
const PERMISSIONS = new Set(['clipboard-sanitized-write', 'clipboard-read']);

/** The console's window, locked to its own page. */
export function createWindow(userData: UserData): BrowserWindow {
  const { width, height, maximized } = userData.preferences.window ?? FIRST_SIZE;
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 900,
    minHeight: 560,
    title: 'Storyscope',
    icon: join(installation.resources, 'icons', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: installation.preload,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // A page that asks again and again can be told to stop.
      safeDialogs: true,
    },
  });
  if (maximized) window.maximize();

  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event, url) => {
    if (url !== webContents.getURL()) event.preventDefault();
  });
  // A module's page gets no permission. DevTools may write to the clipboard, and only the console may read it.
  const isGranted = (contents: WebContents | null, permission: string, isMainFrame: boolean): boolean =>
    isMainFrame &&
    PERMISSIONS.has(permission) &&
    (contents === webContents || permission !== 'clipboard-read');
  webContents.session.setPermissionRequestHandler((contents, permission, answer, { isMainFrame }) =>
    answer(isGranted(contents, permission, isMainFrame)),
  );
  webContents.session.setPermissionCheckHandler((contents, permission, _origin, { isMainFrame }) =>
    isGranted(contents, permission, isMainFrame),
  );
  // The host has all of the page's state, drafts included, so a reload after a crash loses nothing.
  webContents.on(
    'render-process-gone',
    (_event, { reason }) => reason !== 'clean-exit' && reason !== 'launch-failed' && webContents.reload(),
  );
  window.on('close', () => {
    const { width, height } = window.getNormalBounds();
    userData.update({ window: { width, height, maximized: window.isMaximized() } });
  });

  const devServer = import.meta.env.DEV ? process.env.ELECTRON_RENDERER_URL : undefined;
  void window.loadURL(devServer ?? CONSOLE_URL);
  return window;
}
