import { describe, expect, onTestFinished, test } from 'vitest';
import {
  failureOf,
  isAlive,
  posixTest,
  PUPPET,
  puppet,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
} from '../../support/harness.js';

const two = { ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) };
const NEVER = 'await new Promise(() => {})';

describe('stopping', () => {
  test('a module is asked first, and made to stop if it ignores that', async () => {
    const { add, call, logs } = await startHost(two);
    await add('polite', script('a', "memory.onStop = () => console.log('goodbye')"));
    const { result: pid } = await add(
      'stubborn',
      script('a', `memory.onStop = async () => { ${NEVER} }; return process.pid`),
    );
    await call('story.stop', { story: 's' });
    expect(await logs()).toContain('goodbye');
    expect(isAlive(pid)).toBe(false);
  });

  test('resuming relaunches what was not removed, each with its latest intent', async () => {
    const { add, call, events, instances } = await startHost(two);
    await add('kept', run('a'));
    await add('kept', script('a', "return 'latest'"));
    await add('gone', run('b'));
    await call('story.removeModule', { story: 's', path: ['gone'] });
    await call('story.stop', { story: 's' });
    await call('story.resume', { story: 's' });
    await expect
      .poll(async () =>
        (await events('result')).map((event) => event.result).filter((result) => result === 'latest'),
      )
      .toHaveLength(2);
    expect(await instances()).toMatchObject([{ state: 'running' }, { state: 'stopped', removed: true }]);
    expect(await events('intent')).toHaveLength(3);
  });

  test('deleting a story ends its modules, settles its senders and frees its name', async () => {
    const { add, call, client } = await startHost(two);
    const { result } = await add('x', script('a', "console.log('old'); return process.pid"));
    const waiting = failureOf(add('x', script('a', NEVER)));
    await call('story.delete', { story: 's' });
    expect((await waiting).status).toBe('MODULE_EXITED');
    expect(isAlive(result)).toBe(false);
    expect((await failureOf(client.events('s'))).status).toBe('INVALID_STORY_ID');
    await call('story.create', { story: 's' });
    expect(await client.events('s')).toEqual([]);
    expect((await call('story.logs', { story: 's' })).lines).toEqual([]);
  });

  test('an instance that is not there is INVALID_MOD', async () => {
    const { add, call } = await startHost(two);
    await add('list', run('a'));
    expect(await failureOf(call('story.removeModule', { story: 's', path: ['lsit'] }))).toMatchObject({
      status: 'INVALID_MOD',
      message: expect.stringContaining('"list"'),
    });
  });
});

describe('orphans', () => {
  const wrapped = (last: string) => ({
    'w/meta/module': { binary: 'run.sh', action: 'w', parameters: [] },
    'w/run.sh': `#!/bin/sh\n(trap '' TERM; exec sleep 600) &\necho $!\n${last}\n`,
    'w/main.mjs': PUPPET,
  });

  posixTest.each(['stop', 'quit'])(
    'a module behind a shell wrapper leaves no descendant on %s',
    async (how) => {
      const { add, call, host, logs } = await startHost(wrapped(`"${process.execPath}" main.mjs`));
      const { result } = await add('x', { action: 'w' });
      const pids = [result.pid, Number((await logs())[0])];
      expect(pids.map(isAlive)).toEqual([true, true]);
      await (how === 'stop' ? call('story.stop', { story: 's' }) : host.close());
      await expect.poll(() => pids.filter(isAlive)).toEqual([]);
    },
  );

  test.each(['stop', 'quit'])('nor does one that is still starting, on %s', async (how) => {
    const { add, call, host, logs } = await startHost(wrapped('sleep 600'));
    const waiting = failureOf(add('x', { action: 'w' }));
    await expect.poll(() => logs()).toHaveLength(1);
    const grandchild = Number((await logs())[0]);
    await (how === 'stop' ? call('story.stop', { story: 's' }) : host.close());
    expect((await waiting).status).toBe('MODULE_EXITED');
    await expect.poll(() => isAlive(grandchild)).toBe(false);
  });

  test('SDK modules exit when the host is killed', async () => {
    const { add, child } = await serve(workspaceWith(puppet('a')));
    const { result: pid } = await add('x', script('a', 'setInterval(() => {}, 1000); return process.pid'));
    child.kill('SIGKILL');
    await expect.poll(() => isAlive(pid)).toBe(false);
  });
});

describe('where the system will not end a process group', () => {
  const STUBBORN = script('a', 'memory.onStop = () => new Promise(() => {}); return process.pid');
  const NO_GROUP_SIGNALS = `
    const { kill } = process;
    process.kill = (pid, signal) => { if (pid < 0) throw new Error('EPERM'); return kill.call(process, pid, signal); };`;
  // Once it has had SIGUSR2, the host is on a Windows that has no taskkill.
  const NO_TASKKILL =
    "process.once('SIGUSR2', () => { Object.defineProperty(process, 'platform', { value: 'win32' }); console.error('on Windows'); });";
  const hostWith = (preload: string) => {
    const root = workspaceWith({ ...puppet('a'), '.preload.cjs': preload });
    return serve(root, { nodeArgs: ['--require', `${root}/.preload.cjs`] });
  };

  test.each(['story.crashModule', 'story.stopModule'] as const)(
    '%s ends the child directly, when taskkill fails',
    async (method) => {
      const { add, call, child, output } = await hostWith(NO_TASKKILL);
      const { result: pid } = await add('x', STUBBORN);
      child.kill('SIGUSR2');
      await expect.poll(() => output.stderr).toContain('on Windows');
      await call(method, { story: 's', path: ['x'] });
      expect(isAlive(pid)).toBe(false);
    },
  );

  test('a process that outlasts that too is reported, and its senders are settled', async () => {
    const { add, call, logs, output } = await hostWith(
      `${NO_GROUP_SIGNALS} require('node:child_process').ChildProcess.prototype.kill = () => false;`,
    );
    const { result: pid } = await add('x', STUBBORN);
    onTestFinished(() => void process.kill(pid, 'SIGKILL'));
    const waiting = failureOf(add('x', script('a', NEVER)));
    await call('story.crashModule', { story: 's', path: ['x'] });
    const report = `process ${pid} is still running`;
    expect((await waiting).message).toContain(report);
    expect(await logs()).toEqual([expect.stringContaining(report)]);
    await expect.poll(() => output.stderr).toContain(report);
  });
});
