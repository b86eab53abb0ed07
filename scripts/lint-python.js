// Lints every Python file of the git repository in the current folder, new ones included.
// Ruff's WebAssembly build comes from npm, so this needs no pip.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { PositionEncoding, Workspace } from '@astral-sh/ruff-wasm-nodejs';

const SETTINGS = {
  'target-version': 'py39',
  'line-length': 140,
  lint: {
    // Named, so that an update of Ruff's defaults does not fail a change that touched no Python.
    select: ['E', 'W', 'F', 'B', 'I', 'C4', 'PLE', 'PLW', 'RET', 'RUF'],
    isort: { 'known-third-party': ['storyscope'] },
  },
};

const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.py'], {
  encoding: 'utf8',
})
  .split('\0')
  .filter((file) => existsSync(file));

const ruff = new Workspace(SETTINGS, PositionEncoding.Utf32);
for (const file of files) {
  /** @type {import('@astral-sh/ruff-wasm-nodejs').Diagnostic[]} */
  const diagnostics = ruff.check(readFileSync(file, 'utf8'));
  for (const { code, message, start_location: start } of diagnostics) {
    console.error(`${file}:${start.row}:${start.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
console.log(`Ruff ${Workspace.version()} checked ${files.length} Python files.`);
