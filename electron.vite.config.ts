import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { nodeBuild } from './scripts/lib/node-build.js';

// One build runs on current Electron and on Electron 25 (Node 18, Chromium 114).
export default defineConfig({
  main: nodeBuild({ electron: 'src-main/electron/main.ts', cli: 'src-main/cli/main.ts' }),
  preload: nodeBuild({ index: 'src-preload/index.ts' }),
  renderer: {
    root: 'src-renderer',
    plugins: [vue()],
    resolve: {
      alias: { '@protocol': resolve('src-main/protocol'), '@common': resolve('src-main/common') },
    },
    worker: { format: 'es' },
    build: {
      target: 'chrome114',
      minify: true,
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // Monaco is one large chunk, loaded on first use.
      chunkSizeWarningLimit: 6000,
      rolldownOptions: { input: resolve('src-renderer/index.html') },
    },
  },
});
