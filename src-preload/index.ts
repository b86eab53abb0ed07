import { contextBridge, ipcRenderer } from 'electron';
import {
  CHANNELS,
  type DesktopBridge,
  type DesktopSession,
  type MenuCommand,
  type SaveOutcome,
} from '../src-main/protocol/desktop.js';

const bridge: DesktopBridge = {
  connect(onFrame) {
    ipcRenderer
      .removeAllListeners(CHANNELS.frame)
      .on(CHANNELS.frame, (_event, frame: string) => onFrame(frame));
    return ipcRenderer.invoke(CHANNELS.connect) as Promise<DesktopSession>;
  },
  send: (frame) => ipcRenderer.send(CHANNELS.frame, frame),
  onMenu: (listener) =>
    void ipcRenderer.on(CHANNELS.menu, (_event, command: MenuCommand) => listener(command)),
  recentFolders: () => ipcRenderer.invoke(CHANNELS.recentFolders) as Promise<string[]>,
  openFolder: (folder) => ipcRenderer.send(CHANNELS.openFolder, folder),
  openExample: () => ipcRenderer.send(CHANNELS.openExample),
  retry: () => ipcRenderer.send(CHANNELS.retry),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file) as Promise<SaveOutcome>,
  openDevTools: (instance) => ipcRenderer.send(CHANNELS.openDevTools, instance),
  inspectAt: (point) => ipcRenderer.send(CHANNELS.inspectAt, point),
};

contextBridge.exposeInMainWorld('storyscope', bridge);
