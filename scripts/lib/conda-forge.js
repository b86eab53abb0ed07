import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustRun } from './run.js';
import { findOnPath } from './system-packages.js';

/**
 * Installs programs from conda-forge into a folder of their own, unless it already holds them.
 * @param {string} folder
 * @param {string} platform As conda names it, such as `win-64`.
 * @param {string[]} packages
 * @returns {Promise<void>}
 */
export async function ensureFromCondaForge(folder, platform, ...packages) {
  const stamp = join(folder, '.storyscope-installed');
  const wanted = `${packages.join(' ')} for ${platform}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  if (!findOnPath('micromamba')) {
    console.error(
      `micromamba is not on PATH, and is needed to install ${wanted}. mamba.readthedocs.io says how to get it.`,
    );
    process.exit(1);
  }
  console.error(`Installing ${wanted}…`);
  rmSync(folder, { recursive: true, force: true });
  const source = ['--override-channels', '--channel=conda-forge', `--platform=${platform}`];
  await mustRun('micromamba', ['create', '--quiet', '--yes', `--prefix=${folder}`, ...source, ...packages], {
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(stamp, wanted);
}
