// `storyscope new --framework`, with this project's own Vite, Vue and React in the place of an install.
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { cli, read, ROOT, startProcess, CLI, workspaceWith, writeFiles } from '../../support/harness.js';

const PAGES = { vue: 'ui/HelloPage.vue', react: 'ui/HelloPage.jsx' };
const SCENARIO = {
  version: 3,
  drawPages: true,
  steps: [
    {
      add: { name: 'x', action: 'com.example.card', parameters: { text: { value: 'Ada' } } },
      expect: { line: 'Hello, Ada!' },
    },
    { tap: { in: 'x', on: 'Wave' }, expect: { line: 'Waves: 1' } },
  ],
};

/** This process may be serving the page, so it must not block. */
async function outputOfTest(cwd: string) {
  const { exited, output } = startProcess(process.execPath, [CLI, 'test'], { cwd });
  await exited;
  return output.stdout + output.stderr;
}

test.for(['vue', 'react'] as const)(
  'a %s page works built and served, and its errors name their source',
  async (framework) => {
    const root = workspaceWith({ 'a.scenario.yaml': SCENARIO });
    const folder = join(root, 'card');
    expect(cli(['new', 'card', '--page', '--framework', framework], { cwd: root }).stdout).toContain(
      'npm install',
    );
    const { dependencies, devDependencies } = JSON.parse(read(folder, 'package.json'));
    expect(JSON.parse(read(ROOT, 'package.json')).devDependencies).toMatchObject({
      ...dependencies,
      ...devDependencies,
    });
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
    // As in a fresh clone.
    rmSync(join(root, 'node_modules'), { recursive: true });
    const config = {
      root: join(folder, 'ui'),
      configFile: join(folder, 'vite.config.js'),
      configLoader: 'native',
      logLevel: 'silent',
    } as const;
    const buildPage = async (more = {}) => {
      // Vitest's own value would give a build for development.
      const { NODE_ENV } = process.env;
      process.env.NODE_ENV = 'production';
      await build({ ...config, ...more }).finally(() => Object.assign(process.env, { NODE_ENV }));
    };
    const server = await createServer({
      ...config,
      cacheDir: join(root, '.vite'),
      server: { host: '127.0.0.1', port: 0, strictPort: false },
    });
    onTestFinished(() => server.close());
    await server.listen();
    writeFiles(root, {
      'storyscope.json': read(root, 'storyscope.json').replace(
        'http://localhost:5173',
        server.resolvedUrls!.local[0],
      ),
    });
    expect(await outputOfTest(root)).toContain('1 passed, 0 failed');

    const source = read(folder, PAGES[framework]);
    const line = source.split('\n').findIndex((text) => text.includes('Waves:')) + 1;
    const failure = `The page of x failed at card/${PAGES[framework]}:${line}: `;
    writeFiles(folder, {
      [PAGES[framework]]: source.replace('data.waves', 'data.waves && data.gone.length'),
    });
    server.environments.client.moduleGraph.invalidateAll();
    expect(await outputOfTest(root)).toContain(failure);

    await server.close();
    await buildPage();
    const built = await outputOfTest(root);
    expect(built).toContain(failure);
    expect(built).toMatch(/step 2[^]*is not running\. card\/dist\/index.html is used instead/);
    await buildPage({ build: { sourcemap: false } });
    expect(await outputOfTest(root)).toMatch(/The page of x failed at card\/dist\/assets\/.*TypeError/);
  },
);
