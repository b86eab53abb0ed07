import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workspaceWith, type Files } from '../../support/harness.js';

function lint(files: Files) {
  const cwd = workspaceWith({ 'tracked.py': 'print("fine")\n', '.gitignore': 'ignored/\n', ...files });
  execFileSync('git', ['init', '--quiet'], { cwd });
  execFileSync('git', ['add', 'tracked.py'], { cwd });
  return spawnSync(process.execPath, [join(ROOT, 'scripts/lint-python.js')], { cwd, encoding: 'utf8' });
}

test('the Python linter passes clean files, and leaves out what git ignores', () => {
  const { status, stdout } = lint({ 'tests/new.py': 'print("fine")\n', 'ignored/bad.py': 'import os\n' });
  expect([status, stdout]).toEqual([0, expect.stringContaining('checked 2 Python files')]);
});

test.each([
  ['an unused import', 'tracked.py', 'import os\n', '1:8: F401'],
  ['a shared default', 'tests/deep/new.py', 'def add(to=[]):\n    return to\n', '1:12: B006'],
  [
    'syntax that Python 3.9 lacks',
    'tracked.py',
    'match 1:\n    case 1:\n        pass\n',
    '1:1: invalid-syntax',
  ],
])('the Python linter fails on %s, and says where', (_what, file, source, finding) => {
  const { status, stderr } = lint({ [file]: source });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${file}:${finding}`)]);
});
