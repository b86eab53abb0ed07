// npm run test:platforms                             installs and packages the product, and runs it under Wine,
//                                                    on other Nodes and npm, in PowerShell and in Firefox
// npm run test:platforms -- <arguments for Vitest>   only some of the runs on other platforms
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureFromCondaForge } from './lib/conda-forge.js';
import { cache, mustRun, npm, root, run, tool } from './lib/run.js';
import { ensureBuilt, ensureInstalledIn } from './lib/setup.js';
import { SUITES } from './lib/suites.js';
import { ensureSystemPackages, findOnPath, installPackages } from './lib/system-packages.js';
import { timed } from './lib/times.js';

const FOLDER = join(root, 'tests', 'platforms');

/** @returns {Promise<void>} */
async function ensurePrograms() {
  await ensureSystemPackages();
  await installPackages([
    ...(findOnPath('wine') ? [] : ['wine', 'wine64']),
    ...(findOnPath('firefox-esr') ? [] : ['firefox-esr']),
  ]);
  const programs = join(cache, 'programs');
  await ensureFromCondaForge(join(programs, 'node-22'), 'linux-64', 'nodejs=22.22.3');
  await ensureFromCondaForge(join(programs, 'node-24'), 'linux-64', 'nodejs=24.16.0');
  await ensureFromCondaForge(join(programs, 'node-26'), 'linux-64', 'nodejs=26.10.0');
  await ensureFromCondaForge(join(programs, 'powershell'), 'linux-64', 'powershell=7.6.6');
  await ensureFromCondaForge(join(programs, 'windows'), 'win-64', 'nodejs=20.20.0', 'python=3.12.14');
  await ensureInstalledIn(join(FOLDER, 'runtimes'), 'the current npm and Puppeteer');
}

/** @returns {Promise<string>} A tarball of the package, which lasts until this script ends. */
async function pack() {
  const folder = mkdtempSync(join(tmpdir(), 'storyscope-pack-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  await mustRun(...npm('pack', '--loglevel=error', `--pack-destination=${folder}`));
  return join(folder, ...readdirSync(folder));
}

if (process.platform !== 'linux' || process.arch !== 'x64') {
  console.error(
    'These runs need Linux x64. Elsewhere, "npm test" and "npm test -- install" test the platform that they run on.',
  );
  process.exit(2);
}

await ensureBuilt();
await timed('Setting up Wine, Firefox and other Nodes', ensurePrograms);
process.env.TEST_TARBALL = await timed('Packing', pack);
const args = process.argv.slice(2);
const codes = await Promise.all([
  timed('Other platforms, alongside installing and packaging', () =>
    run(...tool('vitest/vitest.mjs', 'run', '--config', join(FOLDER, 'vitest.config.ts'), ...args)),
  ),
  args.length > 0 ? 0 : SUITES.install([]),
]);
process.exitCode = Math.max(...codes);
