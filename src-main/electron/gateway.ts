import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { Session } from '../bus/session.js';
import { validate } from '../common/validate.js';
import { CHANNELS, type DesktopSession } from '../protocol/desktop.js';
import { methods } from '../protocol/methods/index.js';
import type { Desktop } from './desktop.js';
import { DevToolsWindows } from './devtools-windows.js';
import { SaveDialog } from './save-dialog.js';

const fileToSave = z.object({ name: z.string(), parts: z.array(z.string()) });

/** All IPC from the window passes here. It carries the bus's frames, and knows none of its methods. */
export function openGateway(window: BrowserWindow, desktop: Desktop): void {
  const { webContents } = window;
  let session: Session | undefined;

  const fromConsole =
    <T>(handle: (argument: unknown) => T) =>
    (event: IpcMainEvent | IpcMainInvokeEvent, argument: unknown): T | undefined =>
      event.sender === webContents && !event.senderFrame?.parent ? handle(argument) : undefined;

  const on = (channel: string, handle: (argument: unknown) => unknown): void =>
    void ipcMain.on(channel, fromConsole(handle));
  const answer = (channel: string, handle: (argument: unknown) => unknown): void =>
    ipcMain.handle(channel, fromConsole(handle));

  const connect = async (): Promise<DesktopSession> => {
    session?.end();
    session = undefined;
    const opened = await desktop.opened;
    if (!opened.host) return { error: opened.error };
    const mine = opened.host.openSession({
      send: (frame) =>
        session === mine && !webContents.isDestroyed() && webContents.send(CHANNELS.frame, frame),
      close: () => mine.end(),
    });
    session = mine;
    return { token: opened.host.token };
  };

  const openFolder = (folder: unknown): void => {
    const recent = desktop.userData.recent.find((known) => known === folder);
    void (recent === undefined ? desktop.pickFolder(window) : desktop.open(window, () => recent));
  };

  const saveDialog = new SaveDialog(window);
  const devTools = new DevToolsWindows();
  const openDevTools = async (instance: unknown): Promise<void> => {
    const { story, path } = validate(methods['debugger.open'].params, instance);
    const { host } = await desktop.opened;
    if (host) devTools.open(host, story, path);
  };
  desktop.changed.subscribe(() => devTools.closeAll());
  window.on('closed', () => devTools.closeAll());

  on(CHANNELS.openDevTools, (instance) => openDevTools(instance).catch(console.error));
  on(CHANNELS.inspectAt, (point) => {
    const { x, y } = Object(point) as { x?: unknown; y?: unknown };
    const onScreen = (value: unknown): number =>
      Math.round((Number(value) || 0) * webContents.getZoomFactor());
    // Docked DevTools would resize the page, and so move the element that is at that point.
    webContents.openDevTools({ mode: 'detach' });
    webContents.inspectElement(onScreen(x), onScreen(y));
  });
  answer(CHANNELS.connect, connect);
  answer(CHANNELS.recentFolders, () => desktop.userData.recent);
  answer(CHANNELS.saveFile, (file) => {
    const { name, parts } = validate(fileToSave, file);
    return saveDialog.save(name, parts);
  });
  on(CHANNELS.frame, (frame) => typeof frame === 'string' && session?.peer.receive(frame));
  on(CHANNELS.openFolder, openFolder);
  on(CHANNELS.retry, () => desktop.retry(window));
  on(CHANNELS.openExample, () => desktop.open(window, () => desktop.userData.example()));
}
