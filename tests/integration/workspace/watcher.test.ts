import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { platformOf } from '../../../src-main/common/platform.js';
import { thisPlatform } from '../../../src-main/installation/this-platform.js';
import { toSlashes } from '../../../src-main/workspace/fs/paths.js';
import { discover } from '../../../src-main/workspace/scan/discovery.js';
import { spellingBelow } from '../../../src-main/workspace/scan/spelling.js';
import { Watcher } from '../../../src-main/workspace/scan/watcher.js';
import { workspaceWith, writeFiles } from '../../support/harness.js';

function watched(platform = thisPlatform) {
  const root = toSlashes(workspaceWith({ 'a/b/file': '1', 'a/node_modules/x': '', 'a/.hidden/x': '' }));
  const heard: string[] = [];
  const changed = (paths: string[]) => heard.push(...paths.map((path) => path.slice(root.length + 1)));
  const watcher = new Watcher(root, { changed, failed: expect.unreachable }, platform);
  onTestFinished(() => watcher.close());
  discover(root, root, () => false, watcher.list);
  let marks = 0;
  /** All that was reported up to a mark that is written now. */
  const since = async () => {
    const mark = `mark-${++marks}`;
    writeFiles(root, { [mark]: '' });
    await expect.poll(() => heard).toContain(mark);
    return [...new Set(heard.splice(0))].filter((path) => !path.startsWith('mark-')).sort();
  };
  return { root, heard, since };
}

test('a change right after the first reading is heard, and hidden files and backups are not', async () => {
  const { root, since } = watched();
  writeFiles(root, {
    'a/b/file': '2',
    'a/b/file~': '',
    'a/node_modules/x': '2',
    'a/.hidden/x': '2',
    'a/.gitignore': '',
  });
  expect(await since()).toEqual(['a/.gitignore', 'a/b/file']);
});

test('a save through a temporary file is one change', async () => {
  const { root, since } = watched();
  writeFiles(root, { 'a/b/file.tmp': '2' });
  renameSync(join(root, 'a/b/file.tmp'), join(root, 'a/b/file'));
  expect(await since()).toEqual(['a/b/file']);
});

describe('a folder', () => {
  test('that is moved is reported with all that it holds, and followed in its new place only', async () => {
    const { root, since } = watched();
    renameSync(join(root, 'a/b'), join(root, 'c'));
    expect(await since()).toEqual(['a/b', 'a/b/file', 'c', 'c/file']);
    writeFiles(root, { 'c/file': '2' });
    expect(await since()).toEqual(['c/file']);
  });

  test('that is deleted and made again at once is still followed', async () => {
    const { root, since } = watched();
    rmSync(join(root, 'a'), { recursive: true });
    mkdirSync(join(root, 'a/b/c'), { recursive: true });
    expect(await since()).toContain('a/b/file');
    writeFiles(root, { 'a/b/c/new': '' });
    expect(await since()).toEqual(['a/b/c/new']);
  });
});

test('where a watch begins late, what it missed is found', async () => {
  const base = toSlashes(workspaceWith({ 'root/file': '', 'deaf/edited': '1', 'deaf/deleted': '' }));
  const heard = new Set<string>();
  const changed = (paths: string[]) => paths.forEach((path) => heard.add(path));
  const watcher = new Watcher(`${base}/root`, { changed, failed: expect.unreachable }, platformOf('darwin'));
  onTestFinished(() => watcher.close());
  // The one watch is on the root, so the system reports nothing of the other folder.
  for (const folder of ['root', 'deaf']) watcher.list(`${base}/${folder}`);
  writeFiles(base, { 'deaf/edited': '2', 'deaf/new/file': '' });
  rmSync(join(base, 'deaf/deleted'));
  await expect
    .poll(() => [...heard].filter((path) => path.includes('/deaf/')).sort())
    .toEqual(['deleted', 'edited', 'new', 'new/file'].map((name) => `${base}/deaf/${name}`));
});

test('a path is spelled as its folders list it', () => {
  const root = toSlashes(workspaceWith({ 'weather/Meta/é.cmx': '' }));
  const spelled = spellingBelow(root);
  expect(spelled(`${root}/Weather/meta/E\u0301.cmx`).normalize()).toBe(`${root}/weather/Meta/é.cmx`);
  expect(spelled(`${root}/WEATHER/Absent`)).toBe(`${root}/weather/Absent`);
});

test.each(['darwin', 'win32'])('on %s, one watch follows the tree', async (name) => {
  const { root, heard } = watched(platformOf(name));
  // Linux's Node makes such a watch up from many, and not at once.
  await expect
    .poll(() => {
      writeFileSync(join(root, 'a/b/file'), String(performance.now()));
      return heard;
    })
    .toContain('a/b/file');
});
