import { dirname, join } from 'node:path';
import { shellWord } from '../common/shell.js';
import type { Obstacle } from './electron-binary.js';

/** Why Electron ended as it started, from what it printed. */
export function explainFailedStart(executable: string, printed: string): Obstacle {
  if (/SUID sandbox helper|No usable sandbox/.test(printed)) {
    const helper = shellWord(join(dirname(executable), 'chrome-sandbox'), 'posix');
    return {
      cause:
        "The system does not let Chromium's sandbox start (on Ubuntu 24.04 and later, AppArmor forbids it)",
      remedy: `For a window, run this once: sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
    };
  }
  const [, library] = /error while loading shared libraries: ([^:]+)/.exec(printed) ?? [];
  if (library)
    return {
      cause: `Electron needs ${library}, which is missing`,
      remedy:
        'Install it. On Debian and Ubuntu, libgtk-3-0, libnss3, libasound2 and libgbm1 have all that it needs.',
    };
  if (/Missing X server|cannot open display|Failed to connect to Wayland/i.test(printed))
    return {
      cause: 'Electron could not reach the display',
      remedy: 'Check DISPLAY or WAYLAND_DISPLAY. Over SSH, connect with -X.',
    };
  const lastLine = printed.trim().split('\n').at(-1)?.trim();
  return {
    cause: `Electron could not start${lastLine ? ` (${lastLine})` : ''}`,
    remedy: `If ${executable} is damaged or blocked, install it again, or set STORYSCOPE_ELECTRON to another.`,
  };
}
