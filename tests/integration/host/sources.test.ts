import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import {
  facet,
  failureOf,
  posixTest,
  puppet,
  read,
  run,
  serve,
  startHost,
  urlOf,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const FILES = {
  ...puppet('a'),
  'a/lib/cart.ts': 'export const n = 1;\r\n',
  'a/data.json': '{}',
  'a/node_modules/x/index.js': '',
  'b/meta/module.json': { binary: 'main.py', action: 'b.run', parameters: [] },
  'b/main.py': '',
  'shared/util.ts': '',
};

test('the modules that load a shared file are named with it, and reload when it is saved', async () => {
  const node = (expression: string, before = '') =>
    `import { startModule } from 'storyscope/sdk';\n${before}\nstartModule({ onIntent: async () => ${expression} });`;
  const binaries = {
    'js/main.mjs': node('word', `import { word } from '../shared/index.mjs';`),
    'computed/main.mjs': node(`(await import('../shared/' + 'throws.mjs')).word()`),
    'py/main.py': `import sys\nsys.path.append("../shared")\nimport words\nfrom storyscope import Module
module = Module()\nmodule.on_intent(lambda _: words.word)\nmodule.run()`,
  };
  const names = ['js', 'computed', 'py'];
  const shared = (word: string, thrown: string) => ({
    'shared/words.cjs': `exports.word = '${word}';`,
    'shared/throws.mjs': `export function word() { ${thrown} return '${word}'; }`,
    'shared/words.py': `word = "${word}"`,
  });
  const manifests = Object.keys(binaries)
    .map((path) => path.split('/'))
    .map(([name, binary]) => [`${name}/meta/${name}.cmx`, facet({ [`${name}.run`]: {} }, {}, binary)]);
  const { root, add, call, events } = await startHost({
    ...binaries,
    ...Object.fromEntries(manifests),
    ...shared('old', 'throw new Error("no");'),
    'shared/index.mjs': `export { word } from './words.cjs';`,
    'shared/unused.mjs': '',
    'storyscope.json': { modules: Object.fromEntries(names.map((name) => [name, { reload: true }])) },
  });
  await Promise.allSettled(names.map((name) => add(name, run(name))));
  const loadedBy = async (file: string) => (await call('file.check', { file, text: '' })).loadedBy;
  const files = [...Object.keys(shared('', '')), 'shared/unused.mjs'];
  expect(await Promise.all(files.map(loadedBy))).toEqual([...names.map((name) => [urlOf(name)]), []]);

  writeFiles(root, shared('new', ''));
  await expect
    .poll(async () =>
      (await events('result'))
        .filter(({ result }) => result === 'new')
        .map(({ path }) => path[0])
        .sort(),
    )
    .toEqual([...names].sort());
});

test('lists the sources of all modules, or of one with its binary first', async () => {
  const { call } = await startHost(FILES);
  expect((await call('file.sources', {})).files).toEqual(['a/lib/cart.ts', 'a/main.mjs', 'b/main.py']);
  expect((await call('file.sources', { module: 'a' })).files).toEqual(['a/main.mjs', 'a/lib/cart.ts']);
});

test('a source is read and saved as a manifest is, and knows its module', async () => {
  const { call, root } = await startHost(FILES);
  const file = 'a/lib/cart.ts';
  const { disk } = await call('file.read', { file });
  expect(await call('file.check', { file, text: '' })).toMatchObject({
    kind: 'source',
    module: { url: urlOf('a') },
  });
  expect((await call('file.save', { file, text: 'stale', base: 'other' })).saved).toBe(false);
  await call('file.save', { file, text: 'export const n = 2;\r\n', base: disk!.hash });
  expect(read(root, file)).toBe('export const n = 2;\r\n');
  for (const refused of ['a/data.json', 'a/node_modules/x/index.js', '../outside.ts', '.storyscope/x.js'])
    expect(await failureOf(call('file.read', { file: refused }))).toMatchObject({ status: 'UNAUTHORIZED' });
});

test('finds a source by each way in which a module may print it', async () => {
  const { call, root } = await startHost(workspaceWith(FILES, 'my shop'));
  const whole = join(root, 'a/lib/cart.ts');
  for (const file of [whole, pathToFileURL(whole).href, 'lib/cart.ts', './lib/cart.ts', 'a/lib/cart.ts'])
    expect(await call('file.locate', { file, module: urlOf('a') })).toEqual({ file: 'a/lib/cart.ts' });
  expect((await failureOf(call('file.locate', { file: 'lib/none.ts', module: 'a' }))).message).toContain(
    '"lib/none.ts"',
  );
});

posixTest("opens the user's own editor at the line, with the name as one argument", async () => {
  const file = 'a/it is; $(x).ts';
  const root = workspaceWith({
    ...FILES,
    [file]: '',
    'bin/code': '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.tmp"; mv "$0.tmp" "$0.args"',
  });
  const { call } = await serve(root, { env: { ...process.env, LAUNCH_EDITOR: join(root, 'bin/code') } });
  await call('file.openInEditor', { file, line: 7, column: 3 });
  await expect.poll(() => existsSync(join(root, 'bin/code.args'))).toBe(true);
  expect(read(root, 'bin/code.args')).toBe(`-r\n-g\n${join(root, file)}:7:3\n`);
});

test('says how to name an editor when it does not start', async () => {
  const { call } = await serve(workspaceWith(FILES), {
    env: { ...process.env, LAUNCH_EDITOR: 'no-such-editor' },
  });
  expect((await failureOf(call('file.openInEditor', { file: 'a/main.mjs' }))).message).toMatch(
    /"no-such-editor".*LAUNCH_EDITOR/,
  );
});
