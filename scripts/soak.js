// The tests that rely on chance, many more times than CI runs them.
import { join } from 'node:path';
import { mustRun, root, tool } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

await ensureBuilt();
const seed = process.env.SEED ?? String(Date.now() % 1e9);
console.error(`SEED=${seed}`);
const env = { ...process.env, SEED: seed, KILLS: '100', RUNS: '10' };
await mustRun(
  ...tool(
    'vitest/vitest.mjs',
    'run',
    '--testTimeout=1800000',
    'killed-host',
    'model',
    'fuzz',
    'properties',
    'unit/scenario',
    'traces',
  ),
  { env },
);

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
