// Plants each change in a copy of the mail example, and runs the recorded scenarios: `npm run bench:regressions -- [names…]`.
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildMailPages, MAIL_PAGE_SOURCES } from '../../scripts/lib/mail-pages.js';
import { createSandbox } from '../../src-main/playwright/sandbox.js';
import { CLI, ROOT } from '../support/files.js';
import { CHANGES, MAIL, plant, type Change } from '../support/mail-changes.js';

/** The names of the scenarios that fail. */
async function failuresWith(change?: Change): Promise<string[]> {
  const { workspace, remove } = createSandbox(MAIL, true);
  try {
    if (change) plant(change, workspace);
    if (change?.edits.some(({ file }) => MAIL_PAGE_SOURCES.some((path) => file.startsWith(path)))) {
      symlinkSync(join(ROOT, 'node_modules'), join(workspace, '../node_modules'), 'junction');
      await buildMailPages(workspace);
    }
    const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'test', '--json'], {
      cwd: workspace,
      encoding: 'utf8',
      env: { ...process.env, MAIL_PASSWORD: 'another password' },
      maxBuffer: 2 ** 28,
    });
    const { scenarios } = JSON.parse(stdout);
    if (!scenarios?.length) throw new Error(`No scenario ran.\n${stdout}${stderr}`);
    return scenarios.filter(({ state }) => state !== 'passed').map(({ name }) => name);
  } finally {
    remove();
  }
}

const failing = await failuresWith();
if (failing.length > 0) throw new Error(`With no change, these fail already: ${failing.join(', ')}.`);

const names = process.argv.slice(2);
const total = { planted: 0, caught: 0, harmless: 0, falseAlarms: 0 };
for (const change of CHANGES) {
  if (names.length > 0 && !names.includes(change.name) && !names.includes(change.group)) continue;
  const failures = await failuresWith(change);
  const isHarmless = change.group.startsWith('harmless');
  total[isHarmless ? 'harmless' : 'planted']++;
  if (failures.length > 0) total[isHarmless ? 'falseAlarms' : 'caught']++;
  const [quiet, loud] = isHarmless ? ['quiet', 'FALSE ALARM'] : ['MISSED', 'caught'];
  const by = failures.length > 0 ? `, by ${failures.map((name) => `"${name}"`).join(', ')}` : '';
  const limit = change.knownLimit ? `. ${change.knownLimit}` : '';
  console.log(
    `${(failures.length > 0 ? loud : quiet).padEnd(12)}${change.group}: ${change.name}${by}${limit}`,
  );
  if (isHarmless === failures.length > 0 && !change.knownLimit) process.exitCode = 1;
}

const { planted, caught, harmless, falseAlarms } = total;
console.log(
  `Caught ${caught} of ${planted} regressions. False alarms: ${falseAlarms} of ${harmless} harmless changes.`,
);
