import { join } from 'node:path';
import { createSandbox } from 'storyscope/playwright';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  cli,
  codesOf,
  facet,
  failureOf,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

/** A package that answers with its own folder. */
const packageAt = (folder: string, action = 'forecast') => ({
  [`${folder}/meta/main.cmx`]: facet({ [action]: {} }),
  [`${folder}/main.mjs`]: `import { startModule } from 'storyscope/sdk'; startModule({ onIntent: () => '${folder}' });`,
});
const BOTH = { ...packageAt('weather'), ...packageAt('dist/weather') };
const FORECAST = { action: 'forecast' };
const indexedIn = async ({ call }) =>
  (await call('index.list', {})).entries.filter(({ module }) => module).map(({ file }) => file);

describe('of two files with one URL, the one that git does not ignore wins', () => {
  test.each([
    ['.gitignore', 'dist/\n'],
    ['.gitignore', '\ufeff/d*\r\n!/docs\r\n'],
    ['dist/.gitignore', '*\n'],
    ['.git/info/exclude', 'dist\n'],
    ['../.gitignore', 'workspace/dist\n'],
  ])('by %s holding %j', async (file, rules) => {
    const { root, add } = await startHost({ ...BOTH, [file]: rules });
    expect((await add('x', FORECAST)).result).toBe('weather');
    const { status, json } = cli(['check', '.', '--strict', '--json'], { cwd: root });
    expect([
      status,
      json.files.map(({ file, diagnostics }) => [file, diagnostics.map(({ code }) => code)]),
    ]).toEqual([
      0,
      [
        ['dist/weather/meta/main.cmx', ['ignored-copy']],
        ['weather/meta/main.cmx', []],
      ],
    ]);
  });

  test('even where an outer repository ignores the whole workspace', async () => {
    const host = await startHost({ ...BOTH, '../.gitignore': 'workspace/\n', '.gitignore': 'dist\n' });
    expect(await indexedIn(host)).toEqual(['weather/meta/main.cmx']);
  });

  test('even while it is broken', async () => {
    const { add } = await startHost({
      ...BOTH,
      '.gitignore': 'dist',
      'weather/meta/main.cmx': '{"facets": ',
    });
    expect((await failureOf(add('x', FORECAST))).status).toBe('NO_MODULES_FOUND');
  });

  test('as soon as the rule is saved', async () => {
    const host = await startHost(BOTH);
    // Saved anew until it is noticed, since watching may not have begun.
    const saveAndRead = () => {
      writeFiles(host.root, { '.gitignore': 'dist' });
      return indexedIn(host);
    };
    await expect.poll(saveAndRead, { interval: 200 }).toEqual(['weather/meta/main.cmx']);
  });

  test("in Playwright's copy of a workspace, too", async () => {
    const sandbox = createSandbox(workspaceWith({ ...BOTH, '../.gitignore': 'dist\n' }, 'my [own]'), true);
    onTestFinished(sandbox.remove);
    expect(await indexedIn(await startHost(sandbox.workspace))).toEqual(['weather/meta/main.cmx']);
  });

  test('and an ignored package with no twin is indexed', async () => {
    const host = await startHost({ ...packageAt('dist/weather'), '.gitignore': 'dist' });
    expect(await indexedIn(host)).toEqual(['dist/weather/meta/main.cmx']);
  });
});

describe('the ignore setting', () => {
  test.each(['dist', 'dist/', 'dist/**', './dist', '**/dist/**', '{build,dist}/**', 'd*/weather'])(
    'takes %j',
    (glob) => {
      const root = workspaceWith({
        ...BOTH,
        'dist/weather/old.scenario.yaml': '[',
        'storyscope.json': { ignore: [glob] },
      });
      const { files } = cli(['check', '.', '--json'], { cwd: root }).json;
      expect(files).toMatchObject([{ file: 'weather/meta/main.cmx', diagnostics: [] }]);
    },
  );

  test('applies as soon as it is saved, and not to a file that is checked by name', async () => {
    const host = await startHost({ ...BOTH, 'dist/bad.cmx': '{' });
    writeFiles(host.root, { 'storyscope.json': { ignore: ['dist'] } });
    await expect.poll(() => indexedIn(host)).toEqual(['weather/meta/main.cmx']);
    expect(cli(['check', join(host.root, 'dist/bad.cmx')]).status).toBe(1);
  });
});

test('two packages in folders of one name are named apart in the settings', async () => {
  const files = { ...packageAt('shop/ui', 'shop'), ...packageAt('admin/ui', 'admin') };
  expect(cli(['check', workspaceWith(files)]).stdout).toMatch(
    /duplicate-url[^]*"packages" in storyscope\.json/,
  );
  const settings = {
    packages: { './admin/ui/': 'admin-ui', 'amdin/ui': 'slip' },
    modules: { 'admin-ui': { env: {} } },
  };
  const { root, add } = await startHost({ ...files, 'storyscope.json': settings });
  expect(await add('x', { action: 'admin' })).toMatchObject({
    url: 'fuchsia-pkg://fuchsia.com/admin-ui#meta/main.cmx',
    result: 'admin/ui',
  });
  expect((await add('y', { handler: 'ui' })).result).toBe('shop/ui');
  expect(codesOf(root)).toEqual(['unknown-package']);
});
