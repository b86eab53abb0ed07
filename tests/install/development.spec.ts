import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, read, ROOT, test, writeFiles } from '../e2e/fixtures.js';
import { copyWorkingTree, output, usersEnv } from '../support/installing.js';

test.skip(process.platform === 'win32', 'It ends the processes as a group.');

test('"npm run dev" rebuilds the command line as it is edited', async ({ sandbox }) => {
  const clone = await copyWorkingTree(join(sandbox.userData, 'clone'));
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  const args = ['scripts/dev.js', sandbox.workspace, '--port=0', `--user-data-dir=${sandbox.userData}`];
  const dev = spawn(process.execPath, args, { cwd: clone, env: usersEnv, detached: true });
  const closed = once(dev, 'close');
  let printed = '';
  for (const stream of [dev.stdout, dev.stderr])
    stream.on('data', (chunk) => {
      printed += chunk;
    });
  try {
    await expect.poll(() => printed, { timeout: 300_000 }).toContain('starting electron app');
    const main = 'src-main/cli/main.ts';
    writeFiles(clone, { [main]: `console.log('Edited');\n${read(clone, main)}` });
    await expect(async () => {
      expect(await output(clone, process.execPath, 'out/main/cli.cjs', '--help')).toMatch(
        /^Edited[^]*Examples:/,
      );
    }).toPass({ timeout: 120_000 });
  } finally {
    process.kill(-dev.pid!, 'SIGTERM');
    await closed;
  }
});
