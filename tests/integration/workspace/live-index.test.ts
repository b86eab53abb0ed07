import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  facet,
  puppet,
  read,
  run,
  startHost,
  workspaceWith,
  writeFiles,
  type Files,
} from '../../support/harness.js';

async function watching(files: Files | string) {
  const started = await startHost(files);
  const entries = async () => (await started.call('index.list', {})).entries;
  return {
    ...started,
    entries,
    names: async () => (await entries()).filter(({ module }) => module).map(({ name }) => name),
    codes: async () =>
      (await started.call('workspace.problems', {})).problems.map(({ file, code }) => `${file} ${code}`),
  };
}

test('manifests are found by name at any depth, outside node_modules and dot folders', async () => {
  const module = { binary: 'x' };
  const { entries } = await watching({
    'deep/down/a/meta/a.cmx': facet({}),
    'b/META/Module': module,
    'c/meta/module.json': module,
    'd/manifest.json': module,
    'e/e_manifest.json': module,
    'f/f.manifest.json': module,
    'g/G.CMX': facet({}),
    'h/module.json': module,
    'i/node_modules/x/manifest.json': module,
    '.hidden/manifest.json': module,
  });
  expect((await entries()).map(({ url }) => url.replace('fuchsia-pkg://fuchsia.com/', '')).sort()).toEqual([
    'a#meta/a.cmx',
    'b#META/Module',
    'c#meta/module.json',
    'd#manifest.json',
    'e#e_manifest.json',
    'f#f.manifest.json',
    'g#G.CMX',
  ]);
});

test('the index follows files as they are added, changed, broken, renamed and deleted', async () => {
  const { root, names, entries, call } = await watching(puppet('a'));
  writeFiles(root, puppet('b'));
  await expect.poll(names).toEqual(['a', 'b']);

  writeFiles(root, { 'b/meta/b.cmx': facet({ changed: {} }) });
  await expect
    .poll(async () => (await call('intent.resolve', { intent: { action: 'changed' } })).status)
    .toBe('OK');

  writeFiles(root, { 'b/meta/b.cmx': read(root, 'b/meta/b.cmx').slice(0, -3) });
  await expect.poll(names).toEqual(['a']);
  expect((await call('intent.resolve', { intent: { action: 'changed' } })).rejected).toMatchObject([
    { reasons: [{ code: 'invalid-manifest' }] },
  ]);

  renameSync(join(root, 'a'), join(root, 'z'));
  await expect.poll(names).toEqual(['z']);
  rmSync(join(root, 'b'), { recursive: true });
  rmSync(join(root, 'z/meta/a.cmx'));
  await expect.poll(entries).toEqual([]);
});

test('a folder that is deleted and made again, as by a checkout, is still followed', async () => {
  const { root, call } = await watching(puppet('a'));
  for (const action of ['one', 'two', 'three']) {
    rmSync(join(root, 'a'), { recursive: true });
    writeFiles(root, { 'a/meta/a.cmx': facet({ [action]: {} }) });
    await expect.poll(async () => (await call('intent.resolve', { intent: { action } })).status).toBe('OK');
  }
});

test('a module becomes runnable when its executable appears', async () => {
  const { root, codes } = await watching({ 'a/meta/a.cmx': facet({}) });
  expect(await codes()).toEqual(['a/meta/a.cmx cannot-run']);
  writeFiles(root, { 'a/main.mjs': '' });
  await expect.poll(codes).toEqual([]);
});

test('a template applies as soon as it is written', async () => {
  const { root, call } = await watching({ 'a/meta/a.cmx': facet({ go: { to: 'place' } }) });
  const status = async () => (await call('intent.resolve', { intent: { action: 'go' } })).status;
  expect(await status()).toBe('NO_MODULES_FOUND');
  writeFiles(root, { 'a/meta/action_template': [{ name: 'go', nouns: [{ name: 'to' }] }] });
  await expect.poll(status).toBe('OK');
});

test('of two files with one URL, the first by path wins', async () => {
  const { root, codes, entries } = await watching({
    'x/a/meta/a.cmx': facet({ first: {} }),
    'y/a/meta/a.cmx': facet({ second: {} }),
  });
  const actions = async () =>
    (await entries()).flatMap(({ module }) => module?.intentFilters[0].action ?? []);
  expect(await codes()).toContain('y/a/meta/a.cmx duplicate-url');
  expect(await actions()).toEqual(['first']);
  rmSync(join(root, 'x'), { recursive: true });
  await expect.poll(actions).toEqual(['second']);
});

test('broken settings are reported, and the last good ones stay in force', async () => {
  const { root, call, codes } = await watching({
    'a/meta/a.cmx': facet({ go: { to: 'place' } }),
    'storyscope.json': { matching: 'lenient' },
  });
  writeFiles(root, { 'storyscope.json': '{"matching": "loose"}' });
  await expect.poll(codes).toContain('storyscope.json invalid-value');
  expect((await call('intent.resolve', { intent: { action: 'go' } })).status).toBe('OK');
});

test('link loops, links that lead out and links to nowhere do not stop indexing', async () => {
  const root = workspaceWith(puppet('a'));
  mkdirSync(join(root, 'loop'));
  symlinkSync(root, join(root, 'loop/up'));
  symlinkSync('self.cmx', join(root, 'loop/self.cmx'));
  symlinkSync(workspaceWith(puppet('outsider')), join(root, 'out'));
  const { names, codes, add } = await watching(root);
  expect(await names()).toEqual(['a']);
  expect(await codes()).toEqual(['loop/self.cmx unreadable-file', 'out link-not-followed']);
  expect((await add('x', run('a'))).outcome).toBe('launched');
  writeFiles(root, puppet('b'));
  await expect.poll(names).toEqual(['a', 'b']);
});
