// The window reloads as the renderer is edited, and the app restarts as the main process is.
import { rmSync } from 'node:fs';
import { officialElectron } from './lib/electron-runtime.js';
import { run, tool } from './lib/run.js';
import { BUILD_STAMP, ensureBuilt } from './lib/setup.js';

await ensureBuilt();
const electron = officialElectron();
if (!electron) {
  console.error(
    'Electron could not be downloaded, and hot reload needs it. Point ELECTRON_OVERRIDE_DIST_PATH at a copy, or use "npm start".',
  );
  process.exit(1);
}
const asRoot = process.getuid?.() === 0 ? ['--noSandbox'] : [];
const env = { ...process.env, ELECTRON_EXEC_PATH: electron };
// Watch mode overwrites the built files, so the next `npm start` has to build again.
rmSync(BUILD_STAMP);
process.exitCode = await run(
  ...tool('electron-vite/bin/electron-vite.js', 'dev', '--watch', ...asRoot, '--', ...process.argv.slice(2)),
  { env },
);
