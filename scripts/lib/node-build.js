/**
 * Build settings for code that runs on Node: CommonJS, with all but native code bundled in.
 * @param {Record<string, string>} entries
 * @returns {import('electron-vite').MainViteConfig}
 */
export function nodeBuild(entries) {
  return {
    // ws looks for optional native helpers unless it is told not to.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    // Its default entry is a UMD file whose inner `require` calls a bundler cannot follow.
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    ssr: { noExternal: true },
    build: {
      target: 'node18',
      externalizeDeps: false,
      reportCompressedSize: false,
      // Several builds write to one folder.
      emptyOutDir: false,
      rolldownOptions: {
        input: entries,
        external: ['electron', '@photostructure/sqlite', '@playwright/test', 'bufferutil', 'utf-8-validate'],
        output: {
          format: 'cjs',
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
          banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  };
}
