// All that differs between operating systems, as facts. Code asks for a fact, and never for a system's name.
import type { Shell } from './shell.js';

export interface Platform {
  /** Electron's executable, within the folder that its download unpacks to. */
  electronFile: string;
  /** Tried in this order. */
  pythonCommands: [string, ...string[]];
  /** What a copied command is written for. */
  shell: Shell;
  /** Whether there are process groups and catchable signals. If not, `kill` ends one process at once. */
  hasSignals: boolean;
  /** Whether a file is runnable by its permissions, and not by its ending. */
  hasPermissions: boolean;
  /** How to find what a killed host's modules left running. */
  processListing: 'proc' | 'ps' | 'powershell';
  /** Whether one watch can follow a whole tree. Otherwise each folder needs its own. */
  watchesTrees: boolean;
  /** Whether a watch begins some time after it is asked for, with no sign of when. */
  watchesLate: boolean;
  /** Whether a watch reports a read of a file as a change. */
  reportsReads: boolean;
  /** Whether a window needs `DISPLAY` or `WAYLAND_DISPLAY`. */
  needsDisplay: boolean;
  /** Whether the first menu is the app's own. */
  hasAppMenu: boolean;
  /** The shell that knows the user's PATH, unless `SHELL` names one. Null where every app gets that PATH. */
  loginShell: string | null;
  /** Where users' tools are likely to be, if the login shell does not say. */
  toolFolders: string[];
  /** Where apps keep a user's data: in the folder that the variable names, or else in this one below home. */
  appData: { variable: string | null; belowHome: string };
  /** Chrome, Edge and Chromium, within one of the folders that these variables list, or else `folders`. */
  browsers: { variables: string[]; folders: string[]; files: string[] };
  /** Where Playwright keeps its browsers, below home. */
  playwrightCache: string;
}

const LINUX: Platform = {
  electronFile: 'electron',
  pythonCommands: ['python3'],
  shell: 'posix',
  hasSignals: true,
  hasPermissions: true,
  processListing: 'proc',
  watchesTrees: false,
  watchesLate: false,
  reportsReads: false,
  needsDisplay: true,
  hasAppMenu: false,
  loginShell: '/bin/sh',
  toolFolders: [],
  appData: { variable: 'XDG_CONFIG_HOME', belowHome: '.config' },
  browsers: {
    variables: ['PATH'],
    folders: [],
    files: ['google-chrome', 'google-chrome-stable', 'microsoft-edge', 'chromium', 'chromium-browser'],
  },
  playwrightCache: '.cache/ms-playwright',
};

const MACOS: Platform = {
  ...LINUX,
  electronFile: 'Electron.app/Contents/MacOS/Electron',
  processListing: 'ps',
  watchesTrees: true,
  watchesLate: true,
  needsDisplay: false,
  hasAppMenu: true,
  loginShell: '/bin/zsh',
  toolFolders: ['/opt/homebrew/bin', '/usr/local/bin'],
  appData: { variable: null, belowHome: 'Library/Application Support' },
  browsers: {
    variables: [],
    folders: ['/Applications', '~/Applications'],
    files: ['Google Chrome', 'Microsoft Edge', 'Chromium'].map(
      (name) => `${name}.app/Contents/MacOS/${name}`,
    ),
  },
  playwrightCache: 'Library/Caches/ms-playwright',
};

const WINDOWS: Platform = {
  electronFile: 'electron.exe',
  pythonCommands: ['py', 'python'],
  shell: 'powershell',
  hasSignals: false,
  hasPermissions: false,
  processListing: 'powershell',
  watchesTrees: true,
  watchesLate: false,
  reportsReads: true,
  needsDisplay: false,
  hasAppMenu: false,
  loginShell: null,
  toolFolders: [],
  appData: { variable: 'APPDATA', belowHome: 'AppData/Roaming' },
  browsers: {
    variables: ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'],
    folders: [],
    files: [
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
      'Chromium/Application/chrome.exe',
    ],
  },
  playwrightCache: 'AppData/Local/ms-playwright',
};

/** `name` is as Node gives it. */
export function platformOf(name: string): Platform {
  if (name === 'win32') return WINDOWS;
  if (name === 'darwin') return MACOS;
  return LINUX;
}
