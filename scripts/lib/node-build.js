import { basename, join } from 'node:path';
import { root } from './run.js';

/** What `cli.cjs` loads only when it needs to. These are built with the desktop app, whose code they share. */
export const LOADED_BY_CLI = {
  parse: 'src-main/cli/parse.ts',
  'user-data': 'src-main/installation/user-data.ts',
};

const LOADED_FILES = Object.keys(LOADED_BY_CLI).map((name) => new RegExp(`/${name}\\.js$`));

/**
 * Keeps `cli.cjs` one small file, since each file that it loads adds a few percent to `storyscope add`.
 * @type {import('vite').BuildEnvironmentOptions['rolldownOptions']}
 */
const SMALL_CLI = {
  external: LOADED_FILES,
  output: {
    paths: (id) => (LOADED_FILES.some((file) => file.test(id)) ? `./${basename(id, '.js')}.cjs` : id),
    dynamicImportInCjs: false,
  },
};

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

/**
 * Builds one CommonJS file for Node, `out/<folder>/<name>.cjs`.
 * @param {string} folder
 * @param {string} name
 * @param {string} entry
 * @param {import('vite').BuildEnvironmentOptions} [options]
 * @returns {Promise<void>}
 */
export async function buildFile(folder, name, entry, options = {}) {
  const { build, mergeConfig } = await import('vite');
  await build(
    mergeConfig(nodeBuild({ [name]: entry }), {
      root,
      configFile: false,
      logLevel: 'warn',
      build: { ssr: true, outDir: join(root, 'out', folder), ...options },
    }),
  );
}

/**
 * @param {{watch?: boolean}} [options] With `watch`, it builds again at each change, until this process exits.
 * @returns {Promise<void>}
 */
export function buildCli({ watch = false } = {}) {
  return buildFile('main', 'cli', 'src-main/cli/main.ts', {
    rolldownOptions: SMALL_CLI,
    watch: watch ? {} : null,
  });
}
