import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { launchDesktop, launchHost } from 'storyscope/playwright';
import { connect } from 'storyscope/sdk';
import {
  CLI,
  expect,
  IS_POSIX,
  IS_SOAK,
  isAlive,
  puppet,
  ROOT,
  run,
  script,
  test,
  writeFiles,
} from './fixtures.js';

const SIGNALS = IS_SOAK ? ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGQUIT'] : ['SIGHUP'];

/** Starts a process, and blocks once it has answered with that process's pid and its own. */
const STUBBORN = `
  const child = (await import('node:child_process')).spawn('sleep', ['600']);
  setTimeout(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0), 50);
  return [process.pid, child.pid];`;

for (const signal of IS_POSIX ? SIGNALS : []) {
  test(`${signal} from the terminal ends the app and its modules, and closes the database`, async ({
    sandbox,
  }) => {
    const workspace = join(sandbox.userData, 'modules');
    writeFiles(workspace, puppet('a'));
    const env = { ...process.env, STORYSCOPE_USER_DATA: sandbox.userData };
    const command = spawn(process.execPath, [CLI, workspace, '--port=0'], {
      env,
      detached: true,
      stdio: 'ignore',
    });
    const exited = once(command, 'exit');
    let pids: number[] = [];
    try {
      await expect
        .poll(() => existsSync(join(workspace, '.storyscope/bus.json')), { timeout: 60_000 })
        .toBe(true);
      const client = await connect({ workspace });
      pids = (await client.addModule('s', 'a', script('a', STUBBORN))).result as number[];
      if (process.platform === 'linux') {
        const folder = `/proc/${pids[1]}/fd`;
        const files = readdirSync(folder).map((name) => readlinkSync(join(folder, name)));
        expect(files.filter((file) => /\.pak$|\/shm\//.test(file))).toEqual([]);
      }
      process.kill(-command.pid!, signal);
      expect(await exited).toEqual([0, null]);
      expect(pids.filter(isAlive)).toEqual([]);
      expect(readdirSync(join(workspace, '.storyscope')).filter((name) => /-wal$|^bus/.test(name))).toEqual(
        [],
      );
    } finally {
      if (isAlive(command.pid!)) process.kill(-command.pid!, 'SIGKILL');
      for (const pid of pids.filter(isAlive)) process.kill(pid, 'SIGKILL');
    }
  });
}

test('a second window keeps its storage, loses no work to a refused folder, and can retry', async ({
  desktop,
  sandbox,
}) => {
  const workspace = join(sandbox.userData, 'other');
  writeFiles(workspace, puppet('a'));
  const otherSandbox = { ...sandbox, workspace, state: join(workspace, '.storyscope') };
  const other = await launchDesktop(otherSandbox);
  try {
    const open = (folder: string) =>
      other.app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), folder);
    const ask = async () => (await other.client.addModule('s', 'a', run('a'))).result;
    expect(await ask()).toMatchObject({ nth: 1 });
    await open(workspace);
    await open(desktop.workspace);
    await expect(other.window.page.getByRole('region', { name: 'Notices' })).toContainText('already has');
    expect(await ask()).toMatchObject({ nth: 2 });
    await other.window.page.evaluate(() => localStorage.setItem('kept', 'yes'));
  } finally {
    await other.close();
  }
  await desktop.close();

  const rival = await launchHost(otherSandbox);
  const app = await _electron.launch({
    executablePath: process.env.STORYSCOPE_ELECTRON,
    args: [ROOT, workspace, `--user-data-dir=${sandbox.userData}`, '--port=0', '--no-sandbox'],
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByRole('alert')).toContainText('already has');
    await rival.close();
    await page.getByRole('button', { name: 'Retry' }).click();
    await expect(page.getByRole('button', { name: 'Workspace other' })).toBeVisible();
    expect(await page.evaluate(() => localStorage.getItem('kept'))).toBe('yes');
  } finally {
    await Promise.all([app.close(), rival.close()]);
  }
});
