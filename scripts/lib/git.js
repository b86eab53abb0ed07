import { execFileSync } from 'node:child_process';
import { root } from './run.js';

/**
 * @param {string[]} args
 * @returns {string[]} The file names that a git command prints.
 */
export function gitFiles(...args) {
  const [command = '', ...rest] = args;
  const printed = execFileSync('git', [command, '-z', ...rest], { cwd: root, encoding: 'utf8' });
  return printed.split('\0').filter(Boolean);
}

/**
 * @param {string} commit
 * @param {string[]} paths Where to look. The default is everywhere.
 * @returns {string[]} The files that differ from that commit's, new and deleted ones included.
 */
export function changedSince(commit, ...paths) {
  return [
    ...gitFiles('diff', '--name-only', '--no-renames', commit, '--', ...paths),
    ...gitFiles('ls-files', '--others', '--exclude-standard', '--', ...paths),
  ];
}

/**
 * @param {string} name Of a commit, a branch or a tag.
 * @returns {string | undefined} The commit's short hash, if there is one.
 */
export function findCommit(name) {
  try {
    const args = ['rev-parse', '--quiet', '--verify', '--short=7', '--end-of-options', `${name}^{commit}`];
    return execFileSync('git', args, { cwd: root, encoding: 'utf8' }).trim();
  } catch {
    return undefined;
  }
}
