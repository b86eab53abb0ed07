import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { SEED } from '../../support/arbitraries.js';
import {
  cli,
  CLI,
  isAlive,
  posixTest,
  puppet,
  read,
  run,
  serve,
  startProcess,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

/** `npm run soak` makes it 100. */
const KILLS = Number(process.env.KILLS ?? 4);

/** `stubborn` never connects, so it cannot notice that the host has gone; it notes its own pid and its child's. */
const files = {
  ...puppet('a', { count: { n: 'n' } }),
  'stubborn/meta/module': { binary: 'run.sh', action: 'stubborn', parameters: [] },
  'stubborn/run.sh': '#!/bin/sh\necho $$ >> ../.pids\nsleep 600 &\necho $! >> ../.pids\nwait\n',
};
const strays = (root: string) =>
  existsSync(join(root, '.pids')) ? read(root, '.pids').split('\n').filter(Boolean).map(Number) : [];

posixTest(
  `after kill -9 under load, ${KILLS} times, each acknowledged intent is stored once and no module is left`,
  async () => {
    const root = workspaceWith(files);
    const acknowledged = new Set<number>();
    const stored = new Map<number, number>();
    const unsettled = new Set<number>();
    const pids: number[] = [];
    let next = 0;
    let seen = 0;

    // A point is a number of acknowledgements, with low ones common so that kills also fall among launches.
    const points = fc.sample(fc.oneof(fc.nat(3), fc.nat(2000)), {
      seed: SEED,
      numRuns: KILLS,
      unbiased: true,
    });
    for (const point of [...points, null]) {
      const { add, call, client, child, exited } = await serve(root);
      await expect.poll(() => [...pids, ...strays(root)].filter(isAlive)).toEqual([]);
      await call('story.create', { story: 's' });
      for (const event of await client.events('s', seen)) {
        expect(event.seq).toBe(++seen);
        if (event.kind === 'instance' && event.pid) pids.push(event.pid);
        if (event.kind === 'result') expect(unsettled.delete(event.settles)).toBe(true);
        if (event.kind !== 'intent') continue;
        unsettled.add(event.seq);
        const n = event.intent.parameters?.n?.value as number;
        if (n !== undefined) stored.set(n, (stored.get(n) ?? 0) + 1);
      }
      expect([...acknowledged].filter((n) => stored.get(n) !== 1)).toEqual([]);
      expect([...unsettled]).toEqual([]);
      if (point === null) break;
      // Some of these pids could be another process's by the next round.
      pids.length = 0;
      writeFiles(root, { '.pids': '' });

      const target = acknowledged.size + point;
      const send = async (name: string) => {
        for (;;) {
          const value = next++;
          await add(name, { action: 'count', parameters: { n: { type: 'n', value } } });
          if (acknowledged.add(value).size > target) child.kill('SIGKILL');
        }
      };
      const load = Promise.allSettled([
        add('stubborn', { action: 'stubborn' }),
        ...Array.from({ length: 32 }, (_, lane) => send(`x${lane % 2}`)),
      ]);
      if (point === 0) await call('story.list', {}).then(() => child.kill('SIGKILL'));
      await Promise.all([exited, load]);

      const copy = workspaceWith({});
      cpSync(join(root, '.storyscope'), copy, { recursive: true });
      const database = new DatabaseSync(join(copy, 'stories.db'));
      expect(database.prepare('PRAGMA quick_check').get()).toEqual({ quick_check: 'ok' });
      database.close();
    }
    expect(acknowledged.size).toBeGreaterThan(0);
  },
);

test("the next host reaps a killed one's modules, but not a process that has one's pid, nor a copied workspace's", async () => {
  const root = workspaceWith(files);
  const first = await serve(root);
  first.add('x', { action: 'stubborn' }).catch(() => undefined);
  await expect.poll(() => strays(root)).toHaveLength(2);
  await first.add('y', run('a'));

  const copy = workspaceWith({});
  cpSync(root, copy, { recursive: true });
  await serve(copy);
  first.child.kill('SIGKILL');
  await first.exited;
  expect(strays(root).map(isAlive)).toEqual([true, true]);

  // As if the system had given the pid of the last module to somebody else.
  const unrelated = startProcess('sleep', ['600'], { detached: true });
  writeFiles(root, {
    '.storyscope/launches': read(root, '.storyscope/launches').replace(/\d+\n$/, `${unrelated.pid}\n`),
  });
  await serve(root);
  await expect.poll(() => strays(root).filter(isAlive)).toEqual([]);
  expect(isAlive(unrelated.pid)).toBe(true);
});

/** A suite whose first scenario passes, whose second loops for ever, and whose third waits. */
async function startLoopingSuite(env: NodeJS.ProcessEnv, ...args: string[]) {
  const root = suiteWith(
    desk({
      pass: '',
      loop: "(await import('node:fs')).writeFileSync('../.pids', `${process.pid}\\n`); for (;;);",
    }),
    scenarios({ a: [send('pass')], b: [send('loop')], c: [send('pass')] }),
  );
  const command = [CLI, 'test', '--workers=1', '--timeout=600000', ...args];
  const started = startProcess(process.execPath, command, { cwd: root, env });
  await expect.poll(() => strays(root)).toHaveLength(1);
  return { root, looping: strays(root)[0], ...started };
}

posixTest(
  'a suite cleans up after a killed one, spares one that runs, and reports when it is interrupted',
  async () => {
    const TMPDIR = workspaceWith({});
    const env = { ...process.env, TMPDIR };
    const runFolders = () => readdirSync(TMPDIR).filter((name) => name.startsWith('storyscope-run-'));
    const first = await startLoopingSuite(env, '--junit=junit.xml');
    const killed = await startLoopingSuite(env);
    onTestFinished(() => void (isAlive(killed.looping) && process.kill(killed.looping, 'SIGKILL')));
    killed.child.kill('SIGKILL');
    await killed.exited;
    expect([isAlive(killed.looping), runFolders().length]).toEqual([true, 2]);

    expect(cli(['test', 'a.scenario.yaml'], { cwd: killed.root, env }).status).toBe(0);
    await expect.poll(() => isAlive(killed.looping)).toBe(false);
    expect([isAlive(first.looping), runFolders().length]).toEqual([true, 1]);

    first.child.kill('SIGTERM');
    expect(await first.exited).toEqual([1, null]);
    expect([isAlive(first.looping), runFolders()]).toEqual([false, []]);
    await expect.poll(() => first.output.stdout).toContain('1 passed, 0 failed, 2 not finished');
    expect(first.output.stderr).toContain('Interrupted by SIGTERM');
    expect(read(first.root, 'junit.xml')).toContain('tests="3" failures="0" errors="2"');
  },
);
