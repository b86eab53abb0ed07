import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFile, writePieces } from '../../../src-main/disk/write-file.js';
import { writeTexts } from '../../../src-main/workspace/fs/editable-file.js';
import {
  cli,
  CLI,
  failureOf,
  posixTest,
  read,
  startHost,
  utf16,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { desk, scenarios, send, suiteWith, testIn } from '../../support/scenarios.js';

describe('writing a file', () => {
  /** Runs the command line where no file may grow beyond 512 bytes. */
  const withLittleSpace = (cwd: string, ...args: string[]) =>
    spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, ...args], {
      cwd,
      encoding: 'utf8',
    });

  posixTest('that does not fit is refused, and leaves the old file whole', () => {
    const manifest = JSON.stringify({ binary: 'a', suggestion_headline: 'x'.repeat(5000) }).replace(
      '{',
      '{"intentFilters": [], ',
    );
    const root = workspaceWith({ 'a/meta/module.json': manifest });
    const { status, stderr } = withLittleSpace(root, 'check', '.', '--fix');
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('module.json was not saved: file too large'),
    ]);
    expect([read(root, 'a/meta/module.json'), readdirSync(join(root, 'a/meta'))]).toEqual([
      manifest,
      ['module.json'],
    ]);
  });

  posixTest.each([
    ['init', '--example'],
    ['new', 'a', '--python', '--page'],
  ])('that does not fit leaves no half of "%s"', (...args) => {
    const root = workspaceWith({});
    const { status, stderr } = withLittleSpace(root, ...args);
    expect([status, stderr, readdirSync(root)]).toEqual([
      1,
      expect.stringContaining(': file too large.'),
      [],
    ]);
  });

  posixTest('that a suite needs names the limit as its remedy', () => {
    const root = suiteWith(desk({ open: '' }), scenarios({ a: [send('open')] }));
    expect(withLittleSpace(root, 'test').stderr).toMatch(/file too large\. .*"ulimit -f" shows\.\n$/);
  });

  test('along with one that fails changes neither', () => {
    const root = workspaceWith({ a: 'old', 'folder/b': '' });
    const files = ['a', 'folder'].map((name) => ({ path: join(root, name), text: 'new' }));
    expect(() => writeTexts(files)).toThrow('folder was not saved: it is not a plain file.');
    expect([read(root, 'a'), readdirSync(root)]).toEqual(['old', ['a', 'folder']]);
  });

  posixTest('goes through symbolic links, even to no file, and is undone if its source fails', async () => {
    const root = workspaceWith({ 'real/other': '' });
    const link = join(root, 'link');
    symlinkSync('real/a', link);
    writeFile(link, 'first');
    chmodSync(link, 0o666);
    await writePieces(link, ['sec', 'ond']);
    function* failing() {
      yield 'third';
      throw new Error('No more.');
    }
    await expect(writePieces(link, failing())).rejects.toThrow('No more.');
    expect([read(root, 'real/a'), statSync(link).mode & 0o777]).toEqual(['second', 0o666]);
    expect([lstatSync(link).isSymbolicLink(), readdirSync(join(root, 'real'))]).toEqual([
      true,
      ['a', 'other'],
    ]);
  });
});

test('a suite that can write nothing in its workspace says why, and runs to its end', () => {
  // A file stands where each folder should be, which stops even root.
  const root = suiteWith(desk({ open: '' }), scenarios({ a: [send('open')], b: [send('open')] }), {
    node_modules: '',
    'storyscope-results': '',
  });
  const { status, stdout, stderr } = testIn(root, '--html=node_modules/r.html', '--junit=../junit.xml');
  expect(stdout).toContain(
    "could not start: storyscope/sdk could not be put in the workspace's node_modules",
  );
  expect(stderr).toMatch(/The trace .* could not be written[^]*The report .* could not be written/);
  expect([status, stdout]).toEqual([1, expect.stringContaining('0 passed, 2 failed')]);
  expect(read(root, '../junit.xml')).toContain('failures="2"');
});

test('a temporary folder that cannot be used is named as the cause', () => {
  const root = suiteWith(desk({ open: '' }), scenarios({ a: [send('open')] }));
  const missing = join(root, 'missing');
  const { stderr } = cli(['test'], { cwd: root, env: { ...process.env, TMPDIR: missing, TEMP: missing } });
  expect(stderr).toContain(`The temporary folder ${missing} cannot be used: no such file or directory.`);
});

describe('saving', () => {
  const file = 'a/meta/module';

  test('replaces the file in one step, keeping its encoding and permissions', async () => {
    const { root, call } = await startHost({ [file]: utf16('{"binary": "é"}').swap16() });
    chmodSync(join(root, file), 0o640);
    const before = statSync(join(root, file));
    const { disk } = await call('file.read', { file });
    await call('file.save', { file, text: '{"binary": "ü"}', base: disk!.hash });
    const after = statSync(join(root, file));
    expect(readFileSync(join(root, file))).toEqual(utf16('{"binary": "ü"}').swap16());
    expect([after.mode, after.ino === before.ino, readdirSync(join(root, 'a/meta'))]).toEqual([
      before.mode,
      false,
      ['module'],
    ]);
  });

  test('compares content, not time: a touched file saves, a changed one does not', async () => {
    const { root, call } = await startHost({ [file]: '{"binary": "one"}' });
    const base = (await call('file.read', { file })).disk!.hash;
    writeFiles(root, { [file]: '{"binary": "two"}' });
    expect(await call('file.save', { file, text: 'mine', base })).toMatchObject({
      saved: false,
      disk: { text: '{"binary": "two"}' },
    });
    expect(read(root, file)).toBe('{"binary": "two"}');
    writeFiles(root, { [file]: '{"binary": "one"}' });
    expect((await call('file.save', { file, text: 'mine', base })).saved).toBe(true);
  });

  test('a legacy code page is kept until the user asks for UTF-8', async () => {
    const { root, call } = await startHost({ [file]: Buffer.from('{"binary": "caf\xe9"}', 'latin1') });
    const { text, hash: base } = (await call('file.read', { file })).disk!;
    expect((await failureOf(call('file.save', { file, text: `${text} // 家`, base }))).message).toContain(
      'UTF-8',
    );
    await call('file.save', { file, text, base, toUtf8: true });
    expect(read(root, file)).toBe('{"binary": "café"}');
  });
});
