import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { borrowTypes } from './lib/borrowed-types.js';
import { buildMailPages } from './lib/mail-pages.js';
import { nodeBuild } from './lib/node-build.js';
import { mustRun, root, tool } from './lib/run.js';
import { BUILD_STAMP, ensureInstalled, sourceFingerprint } from './lib/setup.js';

/**
 * Builds one CommonJS file for Node, `out/<folder>/<name>.cjs`.
 * @param {string} folder
 * @param {string} name
 * @param {string} entry
 * @returns {Promise<void>}
 */
async function buildFile(folder, name, entry) {
  const { build, mergeConfig } = await import('vite');
  await build(
    mergeConfig(nodeBuild({ [name]: entry }), {
      root,
      configFile: false,
      logLevel: 'warn',
      build: { ssr: true, outDir: join(root, 'out', folder) },
    }),
  );
}

/**
 * Builds a library as one CommonJS file, with an ES module that hands out the same objects.
 * @param {string} name
 * @param {string} entry
 * @returns {Promise<void>}
 */
async function buildLibrary(name, entry) {
  await buildFile(name, 'index', entry);
  const outDir = join(root, 'out', name);
  /** @type {unknown} */
  const library = createRequire(import.meta.url)(join(outDir, 'index.cjs'));
  const names = Object.keys(library ?? {}).join(', ');
  writeFileSync(
    join(outDir, 'index.mjs'),
    `import library from './index.cjs';\nexport const { ${names} } = library;\n`,
  );
}

/**
 * Builds one file for a module's page, into `out/sdk`.
 * @param {string} file
 * @param {string} entry
 * @param {'esm' | 'iife'} format
 * @returns {Promise<void>}
 */
async function buildForPages(file, entry, format) {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join('out', 'sdk', file),
    tsconfig: 'tsconfig.web.json',
    bundle: true,
    format,
    // Every page loads the bridge. Names stay, since they are in the stacks of a page's errors.
    minifyWhitespace: format === 'iife',
    target: 'chrome114',
  });
}

await ensureInstalled();
console.error('Building…');
const builtFrom = sourceFingerprint();
rmSync(join(root, 'out'), { recursive: true, force: true });
await Promise.all([
  mustRun(...tool('electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn')),
  mustRun(...tool('typescript/bin/tsc', '-p', 'tsconfig.types.json')).then(borrowTypes),
  buildLibrary('sdk', 'src-main/sdk/index.ts'),
  buildFile('sdk', 'preload', 'src-main/sdk/preload.ts'),
  buildFile('sdk', 'typescript', 'src-main/typescript/loader.ts'),
  buildFile('main', 'job-thread', 'src-main/host/jobs/job-thread.ts'),
  buildForPages('page.mjs', 'src-main/sdk/page.ts', 'esm'),
  buildForPages('page-bridge.js', 'src-renderer/page-bridge/main.ts', 'iife'),
  buildLibrary('playwright', 'src-main/playwright/index.ts'),
  buildMailPages(join(root, 'resources', 'mail')),
]);
chmodSync(join(root, 'out', 'main', 'cli.cjs'), 0o755);
writeFileSync(BUILD_STAMP, builtFrom);
