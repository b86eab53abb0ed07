import { app } from 'electron';
import { UserData } from '../installation/user-data.js';
import { declareConsoleProtocol, serveConsoleProtocol } from './console-protocol.js';
import { Desktop } from './desktop.js';
import { openGateway } from './gateway.js';
import { parseLaunchArguments } from './launch-arguments.js';
import { installMenu } from './menu.js';
import { closeBeforeQuitting } from './quitting.js';
import { createWindow } from './window.js';

const launch = parseLaunchArguments(process.argv, process.defaultApp === true);
const userData = new UserData(launch.userData);
declareConsoleProtocol();

const desktop = new Desktop(userData, launch);
app.setPath('userData', desktop.profile.folder);
closeBeforeQuitting(() => desktop.close());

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
