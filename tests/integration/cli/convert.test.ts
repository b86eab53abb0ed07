import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  codesOf,
  failureOf,
  puppet,
  read,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

describe('convert', () => {
  const files = {
    'a/meta/module': { binary: 'x.js', verb: 'go', noun_constraints: [] },
    'a/x.js': '',
    ...puppet('b'),
  };

  test('shows a diff, and changes files only with --write', () => {
    const root = workspaceWith(files);
    expect(cli(['convert', '.'], { cwd: root }).stdout).toMatch(
      /--- a\/meta\/module\n\+\+\+ a\/meta\/a\.cmx[^]*- {2}"verb": "go"[^]*Note: The URL becomes/,
    );
    expect(readdirSync(join(root, 'a/meta'))).toEqual(['module']);
    expect(cli(['convert', root, '--write']).status).toBe(0);
    expect(readdirSync(join(root, 'a/meta'))).toEqual(['a.cmx']);
    expect(codesOf(root)).toEqual([]);
    expect(cli(['convert', root]).stdout).toContain('Nothing to convert');
  });

  test('never overwrites another manifest', () => {
    const root = workspaceWith({ ...files, 'a/meta/a.cmx': '{}' });
    expect(cli(['convert', root, '--write'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('exists already'),
    });
    expect([read(root, 'a/meta/a.cmx'), existsSync(join(root, 'a/meta/module'))]).toEqual(['{}', true]);
  });

  test('stubs and settings follow the module to its new URL', async () => {
    const before = 'fuchsia-pkg://fuchsia.com/named#meta/module';
    const after = 'fuchsia-pkg://fuchsia.com/named#meta/a.cmx';
    const settings = (name: string, short = name) => `{
      "packages": { "a": "named" }, // kept
      "modules": { "${name}": { "reload": true }, "b": {} },
      "defaults": { "go": "${short}", "other": "named" },
      "tour": { "title": "Go", "story": "s", "steps": [{ "name": "x", "intent": { "handler": "${name}" } }] }
    }`;
    const { root, host, call, add } = await startHost({
      ...files,
      'storyscope.json': settings(before, 'named#meta/module'),
    });
    await call('module.stub', { module: 'named', stub: { result: 'everywhere' } });
    await call('module.stub', { module: 'named', story: 't', stub: { result: 'here' } });
    await add('x', { action: 'go' });
    const { hash, notes } = await call('manifest.convert', { file: 'a/meta/module' });
    expect(notes).toContain('storyscope.json gets the new URL in 3 places.');
    await call('manifest.convert', { file: 'a/meta/module', apply: hash });
    expect(read(root, 'storyscope.json')).toBe(settings(after));
    await expect.poll(() => host.services.modes.is('reload', after)).toBe(true);
    expect(await add('x', { action: 'go' })).toMatchObject({ url: after, result: 'everywhere' });
    expect(await add('x', { action: 'go' }, 't')).toMatchObject({ url: after, result: 'here' });
  });

  test('applies only the preview that the user saw', async () => {
    const { root, call } = await startHost(files);
    const { hash } = await call('manifest.convert', { file: 'a/meta/module' });
    writeFiles(root, { 'a/meta/module': { binary: 'x.js', verb: 'stay' } });
    expect(
      (await failureOf(call('manifest.convert', { file: 'a/meta/module', apply: hash }))).message,
    ).toContain('changed since the preview');
  });
});
