import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createSandbox } from 'storyscope/playwright';
import { here, interleave, medians, row } from './harness.js';

export async function startUp() {
  const { workspace, userData, remove } = createSandbox(here('../../resources/example'), true);
  const timed = (env) => async () => {
    const args = [
      here('parts/start-app'),
      env.W ?? workspace,
      '--port=0',
      `--user-data-dir=${env.BENCH_USER_DATA}`,
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ];
    const started = performance.now();
    const child = spawn(process.env.STORYSCOPE_ELECTRON, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: 60_000,
    });
    const exited = once(child, 'exit');
    const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
    const ms = performance.now() - started;
    await exited;
    if (!String(line).includes('usable')) throw new Error('The window never became usable.');
    return ms;
  };
  const time = medians(
    await interleave(15, {
      ours: timed({
        BENCH_MAIN: here('../../out/main/electron.cjs'),
        BENCH_SELECTOR: '[aria-label="Modules"] li',
        BENCH_USER_DATA: userData,
      }),
      old: timed({
        W: createSandbox(here('../../resources/example'), true).workspace,
        BENCH_MAIN: '/tmp/old/out/main/electron.cjs',
        BENCH_SELECTOR: '[aria-label="Modules"] li',
        BENCH_USER_DATA: userData + 'o',
      }),
      empty: timed({ BENCH_SELECTOR: 'body', BENCH_USER_DATA: `${userData}-empty` }),
    }),
  );
  console.log(time);
  remove();
  return [row('Start to a usable window, to an empty one', [time.ours, time.empty], 'ms', { atMost: 2 })];
}
await startUp();
