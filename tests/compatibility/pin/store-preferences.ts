// Has the desktop console store its preferences: two recent folders and a window's size.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { launchDesktop } from 'storyscope/playwright';
import { read, workspaceWith } from '../../support/harness.js';
import { HOME } from '../releases.js';

export async function storePreferences() {
  const home = workspaceWith({});
  const userData = join(home, 'user-data');
  for (const name of ['earlier', 'latest']) {
    const workspace = join(home, name);
    mkdirSync(workspace);
    const desktop = await launchDesktop({ workspace, state: join(workspace, '.storyscope'), userData });
    try {
      await desktop.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1010, 710));
    } finally {
      await desktop.close();
    }
  }
  return read(userData, 'preferences.json').replaceAll(home, HOME);
}
