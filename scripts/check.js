// .ci/check [commit]    static checks, the unit tests, and the tests of what differs from that commit, or from HEAD
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { changedSince, findCommit, gitFiles } from './lib/git.js';
import { isE2e, relatedTests } from './lib/related-tests.js';
import { root } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';
import { runStaticChecks } from './lib/static-checks.js';
import { SUITES } from './lib/suites.js';

/** @type {(file: string) => boolean} */
const exists = (file) => existsSync(join(root, file));

const [name = 'HEAD', ...extra] = process.argv.slice(2);
const base = findCommit(name);
if (base === undefined || extra.length > 0) {
  console.error(`${base ? '' : `There is no commit "${name}". `}Usage: .ci/check [commit]`);
  process.exit(2);
}

const changed = changedSince(base);
const tests = gitFiles(
  'ls-files',
  '--cached',
  '--others',
  '--exclude-standard',
  'tests/integration',
  'tests/e2e',
);
const sources = new Map(tests.filter(exists).map((file) => [file, readFileSync(join(root, file), 'utf8')]));
const { chosen, left } = relatedTests(changed, sources);
const e2e = chosen.filter(isE2e);
console.error(`Files that differ from ${base}: ${changed.length}.`);
console.error(['After the static checks, these tests run:', 'tests/unit', ...chosen].join('\n  '));

await ensureBuilt();
process.exitCode =
  (await runStaticChecks(changed.filter(exists))) ||
  (await SUITES.node(['tests/unit/', ...chosen.filter((file) => !isE2e(file))])) ||
  (await SUITES.e2e(e2e.length > 0 ? e2e : ['--grep=@smoke']));
if (left.length > 0)
  console.error(
    `\nThese also concern the change, and did not fit. "npm test" runs them:\n  ${left.join('\n  ')}`,
  );
