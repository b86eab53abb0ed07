import type { InstancePath } from './values.js';

export type MenuCommand =
  'palette' | 'new-story' | 'new-module' | 'save' | 'show-story' | 'show-manifests' | 'show-scenarios';

export type DesktopSession = { token: string } | { error: string };

/** `saved` is false if the user cancels. */
export type SaveOutcome = { saved: boolean } | { error: string };

/** All that the preload script gives the window. Frames are the bus's own JSON-RPC text. */
export interface DesktopBridge {
  connect(onFrame: (frame: string) => void): Promise<DesktopSession>;
  send(frame: string): void;
  onMenu(listener: (command: MenuCommand) => void): void;
  recentFolders(): Promise<string[]>;
  /** Opens a recent folder, the example, or (given null) one that the user picks. */
  openFolder(folder: string | null): void;
  openExample(): void;
  /** Tries again to open the workspace that was refused. */
  retry(): void;
  /** Asks the user where, and saves the text there. */
  saveFile(file: { name: string; parts: string[] }): Promise<SaveOutcome>;
  /** Opens DevTools on an instance whose inspector is open. */
  openDevTools(instance: { story: string; path: InstancePath }): void;
  /** Opens the window's own DevTools on what is at this point, such as a module's page. */
  inspectAt(point: { x: number; y: number }): void;
}

export const CHANNELS = {
  connect: 'storyscope:connect',
  frame: 'storyscope:frame',
  menu: 'storyscope:menu',
  recentFolders: 'storyscope:recent-folders',
  openFolder: 'storyscope:open-folder',
  openExample: 'storyscope:open-example',
  retry: 'storyscope:retry',
  saveFile: 'storyscope:save-file',
  openDevTools: 'storyscope:open-devtools',
  inspectAt: 'storyscope:inspect-at',
} as const;
