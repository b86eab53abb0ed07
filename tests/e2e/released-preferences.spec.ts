import { launchDesktop } from 'storyscope/playwright';
import { pinnedReleases } from '../compatibility/releases.js';
import { expect, test, writeFiles } from './fixtures.js';

for (const release of pinnedReleases()) {
  test(`the window opens at the size that ${release.name} stored`, async ({ sandbox }) => {
    const preferences = release.preferences(sandbox.userData);
    writeFiles(sandbox.userData, { 'preferences.json': preferences });
    const { app, close } = await launchDesktop(sandbox);
    try {
      const { width, height } = JSON.parse(preferences).window;
      const size = await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
      expect(size).toEqual([width, height]);
    } finally {
      await close();
    }
  });
}
