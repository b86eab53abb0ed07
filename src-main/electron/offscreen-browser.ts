// Draws pages for the host in windows that are never shown, so the desktop app needs no other browser.
import { randomUUID } from 'node:crypto';
import { BrowserWindow, session, type Session } from 'electron';
import { Emitter } from '../common/emitter.js';
import {
  TAB_CRASHED,
  type BrowserContext,
  type BrowserEvent,
  type PageBrowser,
  type SendToTab,
  type Tab,
} from '../host/pages/drawing/browser.js';

const windows = new Set<BrowserWindow>();

export const isOffscreen = (window: BrowserWindow): boolean => windows.has(window);

export class OffscreenBrowser implements PageBrowser {
  isClosed = false;
  private readonly own = new Set<BrowserWindow>();

  newContext(): Promise<BrowserContext> {
    // A partition without "persist:" is kept in memory alone.
    const storage = session.fromPartition(`pages-${randomUUID()}`);
    storage.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
    storage.setPermissionCheckHandler(() => false);
    storage.on('will-download', (event) => event.preventDefault());
    return Promise.resolve({ openTab: () => this.openTab(storage) });
  }

  close(): Promise<void> {
    this.isClosed = true;
    for (const window of this.own) window.destroy();
    return Promise.resolve();
  }

  private async openTab(storage: Session): Promise<Tab> {
    if (this.isClosed) throw new Error('The browser has ended.');
    const window = new BrowserWindow({
      show: false,
      webPreferences: {
        session: storage,
        offscreen: true,
        backgroundThrottling: false,
        sandbox: true,
        contextIsolation: true,
        disableDialogs: true,
        spellcheck: false,
      },
    });
    const { webContents } = window;
    const events = new Emitter<BrowserEvent>();
    for (const list of [windows, this.own]) list.add(window);
    window.once('closed', () => {
      for (const list of [windows, this.own]) list.delete(window);
      events.emit(TAB_CRASHED);
    });
    webContents.setAudioMuted(true);
    webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
    webContents.on('will-prevent-unload', (event) => event.preventDefault());
    webContents.on('render-process-gone', () => events.emit(TAB_CRASHED));
    await webContents.loadURL('about:blank');
    const { debugger: protocol } = webContents;
    protocol.attach('1.3');
    protocol.on('message', (_event, method, params: unknown) =>
      events.emit({ method, params } as BrowserEvent),
    );
    const send = async (method: string, params: unknown): Promise<unknown> =>
      protocol.sendCommand(method, params);
    return { events, send: send as SendToTab, close: () => void (window.isDestroyed() || window.destroy()) };
  }
}
