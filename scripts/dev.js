// The window reloads as the renderer is edited, and the app and the command line are rebuilt as src-main is.
import { rmSync } from 'node:fs';
import { usersElectron } from './lib/electron-runtime.js';
import { endWithNpm, run, tool } from './lib/run.js';
import { BUILD_STAMP, ensureBuilt } from './lib/setup.js';

endWithNpm();
await ensureBuilt();
const electron = await usersElectron();
if ('cause' in electron) {
  console.error(`${electron.cause}, and hot reload needs it. ${electron.remedy}`);
  process.exit(1);
}
const asRoot = process.getuid?.() === 0 ? ['--noSandbox'] : [];
const env = { ...process.env, ELECTRON_EXEC_PATH: electron.executable };
// Watch mode overwrites the built files, so the next `npm start` has to build again.
rmSync(BUILD_STAMP);
process.exitCode = await run(
  ...tool('electron-vite/bin/electron-vite.js', 'dev', '--watch', ...asRoot, '--', ...process.argv.slice(2)),
  { env },
);
