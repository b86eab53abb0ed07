// npm run pin [-- commit]    keeps a release's files and surface in tests/releases/<commit>; the default is HEAD
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runWithDesktop } from './lib/desktop-environment.js';
import { changedSince, findCommit } from './lib/git.js';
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

const release = findCommit(process.argv[2] ?? 'HEAD') ?? refuse('Usage: npm run pin [-- commit]');
if (existsSync(join(root, 'tests', 'releases', release)))
  refuse(`tests/releases/${release} exists. A release is pinned once.`);
const changed = changedSince(release, ...PRODUCT).join('\n');
if (changed) refuse(`Only a release's own build can pin it, and these differ from ${release}:\n${changed}`);

await ensureBuilt();
process.env.STORYSCOPE_RELEASE = release;
process.exitCode = await runWithDesktop(
  ...tool('vitest/vitest.mjs', 'run', '--config', 'tests/compatibility/pin/vitest.config.ts'),
);
