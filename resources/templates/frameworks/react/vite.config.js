import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { storyscopePage } from './storyscope-page.js';

export default defineConfig({
  root: 'ui',
  plugins: [react(), storyscopePage()],
  // "pageServer" in storyscope.json has the same port.
  server: { port: 5173, strictPort: true },
  // With source maps, an error in the page names its own file and line.
  build: { outDir: '../dist', emptyOutDir: true, sourcemap: true },
});
