import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  codesOf,
  facet,
  puppet,
  read,
  startHost,
  urlOf,
  utf16,
  withoutRoot,
  workspaceWith,
} from '../../support/harness.js';

describe('check', () => {
  test('--fix fixes what is safe, and keeps encoding, line ends and comments', () => {
    const root = workspaceWith({
      'a/meta/module': utf16('{\r\n\t// é\r\n\t"Binary": "x.js"\r\n\t"action": "go",\r\n}'),
      'a/x.js': '',
    });
    expect(cli(['check', root, '--fix'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Fixed'),
    });
    expect(readFileSync(join(root, 'a/meta/module'))).toEqual(
      utf16('{\r\n\t// é\r\n\t"binary": "x.js",\r\n\t"action": "go",\r\n\t"parameters": []\r\n}'),
    );
    expect(cli(['check', root, '--fix']).stdout).not.toContain('Fixed');
  });

  test('--strict fails on a warning', () => {
    const root = workspaceWith({ 'a/meta/a.cmx': facet({}) });
    expect([cli(['check', root]).status, cli(['check', root, '--strict']).status]).toEqual([0, 1]);
  });

  test('one file is judged with its workspace, as the editor judges it', async () => {
    const file = 'c/meta/c.cmx';
    const { root, call } = await startHost({
      'storyscope.json': { modules: { c: { command: ['true'] } } },
      ...puppet('a', { go: { to: 'com.x.place' } }),
      ...puppet('b', { go: { to: 'com.x.place' } }),
      [file]: facet({ go: { to: 'com.x.plase' } }),
    });
    const [{ diagnostics }] = cli(['check', join(root, file), '--json']).json.files;
    const inEditor = await call('file.check', { file, text: read(root, file) });
    expect(diagnostics).toMatchObject([{ code: 'similar-type' }]);
    expect(inEditor.diagnostics).toMatchObject(
      diagnostics.map(({ code, message, line, column }) => ({ code, message, line, column })),
    );
  });

  test('several manifests can share one binary', () => {
    const root = workspaceWith({
      'p/meta/one.cmx': facet({ one: {} }),
      'p/meta/two.cmx': facet({ two: {} }),
      'p/main.mjs': '',
    });
    expect(cli(['check', root, '--json']).json.files).toMatchObject([
      { module: { url: 'fuchsia-pkg://fuchsia.com/p#meta/one.cmx' }, diagnostics: [] },
      { module: { url: 'fuchsia-pkg://fuchsia.com/p#meta/two.cmx' }, diagnostics: [] },
    ]);
  });

  test('an over-size file is refused by name, unless it is plainly not ours', () => {
    const pad = 'x'.repeat(2 ** 20);
    expect(
      codesOf(
        workspaceWith({
          'a/manifest.json': { binary: 'x', pad },
          'site/manifest.json': { name: 'App', pad },
        }),
      ),
    ).toEqual(['file-too-large']);
  });

  test('an unreadable folder or file does not stop the rest', () => {
    const root = workspaceWith({ ...puppet('a'), 'locked/x.cmx': '{}', 'secret.cmx': '{}' });
    for (const name of ['locked', 'secret.cmx']) chmodSync(join(root, name), 0);
    const { files } = cli(['check', root, '--json'], withoutRoot(root)).json;
    chmodSync(join(root, 'locked'), 0o700);
    expect(files.map(({ module, diagnostics }) => module?.url ?? diagnostics[0].code)).toEqual([
      urlOf('a'),
      'unreadable-folder',
      'unreadable-file',
    ]);
  });
});
