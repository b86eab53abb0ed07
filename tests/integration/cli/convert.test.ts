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

  test('applies only the preview that the user saw', async () => {
    const { root, call } = await startHost(files);
    const { hash } = await call('manifest.convert', { file: 'a/meta/module' });
    writeFiles(root, { 'a/meta/module': { binary: 'x.js', verb: 'stay' } });
    expect(
      (await failureOf(call('manifest.convert', { file: 'a/meta/module', apply: hash }))).message,
    ).toContain('changed since the preview');
  });
});
