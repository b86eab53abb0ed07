// Opens Storyscope, or an empty window, and prints a line once what is awaited has been painted.
/* eslint-disable @typescript-eslint/no-require-imports -- Electron 25 has no ES modules. */
const { app, BrowserWindow } = require('electron');

const { BENCH_MAIN, BENCH_SELECTOR, BENCH_USER_DATA } = process.env;
const PAINTED = `new Promise(function look(done) {
  requestAnimationFrame(() => (document.querySelector(${JSON.stringify(BENCH_SELECTOR)}) ? setTimeout(done) : look(done)));
})`;

app.on('browser-window-created', (_event, { webContents }) => {
  webContents.once('dom-ready', async () => {
    await webContents.executeJavaScript(PAINTED);
    console.log('usable');
    app.quit();
  });
});

if (BENCH_MAIN) require(BENCH_MAIN);
else {
  app.setPath('userData', BENCH_USER_DATA);
  app
    .whenReady()
    .then(() => new BrowserWindow({ width: 1360, height: 860 }).loadURL('data:text/html,<body></body>'));
}
