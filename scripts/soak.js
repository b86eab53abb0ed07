// The tests that rely on chance, many more times than CI runs them, and the second variants of slow checks.
import { join } from 'node:path';
import { mustRun, root, tool } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';
import { SUITES } from './lib/suites.js';

await ensureBuilt();
const seed = process.env.SEED ?? String(Date.now() % 1e9);
console.error(`SEED=${seed}`);
process.env.SOAK = '1';
const env = { ...process.env, SEED: seed, KILLS: '100', RUNS: '10' };
await mustRun(
  ...tool(
    'vitest/vitest.mjs',
    'run',
    '--testTimeout=1800000',
    'killed-host',
    'model',
    'resuming',
    'fuzz',
    'properties',
    'unit/scenario',
    'traces',
    'limits',
  ),
  { env },
);

for (const suite of [SUITES.e2e, SUITES.install]) {
  const code = await suite([]);
  if (code !== 0) process.exit(code);
}

const { createSandbox } = await import('storyscope/playwright');
const sandbox = createSandbox(join(root, 'resources', 'example'), true);
process.on('exit', () => sandbox.remove());
await mustRun(process.execPath, [
  join(root, 'out', 'main', 'cli.cjs'),
  'test',
  sandbox.workspace,
  '--repeat',
  '50',
]);
