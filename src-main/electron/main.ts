import { app } from 'electron';
import { UserData } from '../installation/user-data.js';
import { declareConsoleProtocol, serveConsoleProtocol } from './console-protocol.js';
import { Desktop } from './desktop.js';
import { openGateway } from './gateway.js';
import { parseLaunchArguments } from './launch-arguments.js';
import { installMenu } from './menu.js';
import { createWindow } from './window.js';

const launch = parseLaunchArguments(process.argv, process.defaultApp === true);
const userData = new UserData(launch.userData);
app.setPath('userData', userData.folder);
declareConsoleProtocol();

const desktop = new Desktop(userData, launch);

const ready = app.whenReady().then(() => {
  serveConsoleProtocol();
  const window = createWindow(userData);
  openGateway(window, desktop);
  installMenu(window, desktop);
  desktop.changed.subscribe(() => installMenu(window, desktop));
  return window;
});

// On macOS, this is how a recent folder of the Dock's menu is opened. It may come before the app is ready.
app.on('open-file', (event, folder) => {
  event.preventDefault();
  void ready.then((window) => desktop.open(window, () => folder));
});

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.quit());
app.on('window-all-closed', () => app.quit());
// The window has closed and sent its last drafts. Wait for the modules to stop before exiting.
app.once('will-quit', (event) => {
  event.preventDefault();
  void desktop.close().finally(() => app.exit());
});
