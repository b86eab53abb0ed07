// Builds the mail example's Vue and React pages, each from `<module>/ui` into `<module>/dist`.
import { join } from 'node:path';
import { root } from './run.js';

const BUNDLED = ['inbox', 'compose'];

/** What the pages are built from, within the example. */
export const MAIL_PAGE_SOURCES = [...BUNDLED.map((name) => `${name}/ui`), 'login/ui/theme.css'];

/**
 * @param {string} workspace The example, or a copy of it from which the project's packages can be found.
 * @returns {Promise<void>}
 */
export async function buildMailPages(workspace) {
  const { build } = await import('vite');
  const { default: vue } = await import('@vitejs/plugin-vue');
  for (const name of BUNDLED)
    await build({
      root: join(workspace, name, 'ui'),
      configFile: false,
      logLevel: 'warn',
      plugins: [vue()],
      resolve: { alias: { 'storyscope/page': join(root, 'src-main', 'sdk', 'page.ts') } },
      build: {
        outDir: join(workspace, name, 'dist'),
        emptyOutDir: true,
        target: 'chrome114',
        sourcemap: true,
        // With the text of React and Vue, the maps would add more than a megabyte to the package.
        rolldownOptions: { output: { sourcemapExcludeSources: true } },
      },
    });
}
