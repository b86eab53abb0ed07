import { app, BrowserWindow } from 'electron';
import { after } from '../timing/clock.js';
import { isOffscreen } from './offscreen-browser.js';

/** How long a window gets to send its last drafts. Its page may be stuck, or dead of the same signal. */
const CLOSING_MS = 2000;

function quitForSignal(): void {
  // A closed terminal's signal also kills Chromium's helpers. Chromium would abort when it cannot restart its GPU process.
  app.commandLine.appendSwitch('disable-gpu-process-crash-limit');
  app.quit();
  after(CLOSING_MS, () => BrowserWindow.getAllWindows().forEach((window) => window.destroy()));
}

/** However the app is asked to end, `close` finishes first. */
export function closeBeforeQuitting(close: () => Promise<void>): void {
  // Windows that draw pages offscreen do not keep the app running.
  app.on('browser-window-created', (_event, window) =>
    window.once('closed', () => BrowserWindow.getAllWindows().every(isOffscreen) && app.quit()),
  );
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void close().finally(() => app.exit());
  });
  // The terminal may have been closed, and an unhandled error would open a dialog.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // Chromium sets handlers of its own as it starts, under which a second signal kills the app. These replace them.
  // One Ctrl+C arrives several times, since each program between the terminal and the app passes it on.
  void app.whenReady().then(() => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) process.on(signal, quitForSignal);
    // Past a file size limit, the write must fail with an error, as it does in Node.
    process.on('SIGXFSZ', () => undefined);
  });
}
