// npm run pin [-- commit]    keeps a release's files and surface in tests/releases/<commit>; the default is HEAD
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runWithDesktop } from './lib/desktop-environment.js';
import { root, tool } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

const PRODUCT = ['src-main', 'src-preload', 'src-renderer', 'resources'];

/**
 * @param {string} message
 * @returns {never}
 */
function refuse(message) {
  console.error(message);
  process.exit(2);
}

/**
 * @param {string[]} args
 * @returns {string}
 */
function git(...args) {
  try {
    return execFileSync('git', args, { cwd: root, encoding: 'utf8' }).trim();
  } catch {
    return refuse('Usage: npm run pin [-- commit]');
  }
}

const release = git('rev-parse', '--verify', '--short=7', `${process.argv[2] ?? 'HEAD'}^{commit}`);
if (existsSync(join(root, 'tests', 'releases', release)))
  refuse(`tests/releases/${release} exists. A release is pinned once.`);
const changed =
  git('diff', '--name-only', release, '--', ...PRODUCT) ||
  git('ls-files', '--others', '--exclude-standard', '--', ...PRODUCT);
if (changed) refuse(`Only a release's own build can pin it, and these differ from ${release}:\n${changed}`);

await ensureBuilt();
process.env.STORYSCOPE_RELEASE = release;
process.exitCode = await runWithDesktop(
  ...tool('vitest/vitest.mjs', 'run', '--config', 'tests/compatibility/pin/vitest.config.ts'),
);
