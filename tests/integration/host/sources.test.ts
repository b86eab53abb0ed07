import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import {
  failureOf,
  posixTest,
  puppet,
  read,
  serve,
  startHost,
  urlOf,
  workspaceWith,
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
