import { describe, expect, test } from 'vitest';
import {
  failureOf,
  isAlive,
  moduleFiles,
  puppet,
  run,
  script,
  startHost,
  urlOf,
} from '../support/harness.js';

const two = { ...puppet('a', { both: {} }), ...puppet('b', { both: {} }) };
const NEVER = 'await new Promise(() => {})';

describe('adding', () => {
  test('a name is launched once, then reused; another module replaces it', async () => {
    const { add, events } = await startHost(two);
    const first = await add('x', { action: 'both' });
    const second = await add('x', { action: 'both' });
    expect(first).toMatchObject({ outcome: 'launched', url: urlOf('a'), path: ['x'] });
    expect(second).toMatchObject({ outcome: 'reused', result: { pid: first.result.pid, nth: 2 } });

    const third = await add('x', {
      ...script(
        'b',
        `try { process.kill(${first.result.pid}, 0); return 'overlap' } catch { return 'alone' }`,
      ),
      handler: 'b',
    });
    expect(third).toMatchObject({ outcome: 'replaced', url: urlOf('b'), result: 'alone' });
    expect(await events('intent')).toMatchObject([
      { outcome: 'launched' },
      { outcome: 'reused' },
      { outcome: 'replaced', path: ['x'], url: urlOf('b') },
    ]);
  });

  test('a running module is reused whenever it is among the candidates, first or not', async () => {
    const { add } = await startHost(two);
    await add('x', { action: 'both', handler: 'b' });
    expect(await add('x', { action: 'both' })).toMatchObject({ outcome: 'reused', url: urlOf('b') });
  });

  test('a failed resolution leaves the instance alone, and shows on the timeline', async () => {
    const { add, events } = await startHost(two);
    const { result } = await add('x', run('a'));
    expect((await failureOf(add('x', { action: 'nothing' }))).status).toBe('NO_MODULES_FOUND');
    expect((await add('x', run('a'))).result.pid).toBe(result.pid);
    expect(await events('intent')).toHaveLength(2);
    expect(await events('rejected')).toMatchObject([{ path: ['x'], error: { status: 'NO_MODULES_FOUND' } }]);
  });

  test('a name is scoped by its parent and its story, and a slash in it is only a letter', async () => {
    const { add, instances } = await startHost(two);
    const child = script('a', "return (await module.addModule('map', { action: 'b.run' })).result.pid");
    const pids = [
      (await add('p', child)).result,
      (await add('q', child)).result,
      (await add('p/map', run('b'))).result.pid,
      (await add('p', child, 'other')).result,
    ];
    expect(new Set(pids).size).toBe(4);
    expect((await instances()).map(({ path }) => path)).toEqual([
      ['p'],
      ['p', 'map'],
      ['q'],
      ['q', 'map'],
      ['p/map'],
    ]);
  });

  test("a child's intent names the one that caused it", async () => {
    const { add, events } = await startHost(two);
    await add('p', script('a', "await module.addModule('c', { action: 'b.run' })"));
    const [parent, child] = await events('intent');
    expect(child).toMatchObject({ from: ['p'], cause: parent.seq });
  });

  test('delivery does not wait for the previous result', async () => {
    const { add } = await startHost(two);
    const first = add('x', script('a', 'return new Promise((resolve) => (memory.release = resolve))'));
    await add('x', script('a', "memory.release('released')"));
    expect((await first).result).toBe('released');
  });

  test('a crashed instance is launched afresh', async () => {
    const { add, instance } = await startHost(two);
    const { result } = await add('x', run('a'));
    process.kill(result.pid, 'SIGKILL');
    await expect.poll(async () => (await instance('x'))?.state).toBe('failed');
    expect(await add('x', run('a'))).toMatchObject({ outcome: 'launched', result: { nth: 1 } });
  });

  test('replacing a module that is still starting settles its senders, and leaves one process', async () => {
    const { add, instance } = await startHost(two);
    const [first, second] = [failureOf(add('x', run('a'))), failureOf(add('x', run('b')))];
    const last = await add('x', run('a'));
    expect([(await first).status, (await second).status]).toEqual(['MODULE_EXITED', 'MODULE_EXITED']);
    expect((await instance('x'))!.lives.flatMap(({ pid }) => pid ?? []).filter(isAlive)).toEqual([
      last.result.pid,
    ]);
  });

  test('an answer given just before exiting still arrives', async () => {
    const { add, instance } = await startHost(two);
    expect(
      (await add('x', script('a', "setTimeout(() => process.exit(0)); return 'last words'"))).result,
    ).toBe('last words');
    await expect.poll(async () => (await instance('x'))?.state).toBe('stopped');
  });
});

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

describe('after a restart', () => {
  test('stories come back stopped, with their timelines and logs, and run nothing until resumed', async () => {
    const first = await startHost(two);
    await first.add('x', script('a', "console.log('hello'); return 1"));
    await first.add('x', run('a'));
    await expect.poll(() => first.logs()).toEqual(['hello']);
    const before = await first.client.events('s');
    await first.host.close();

    const second = await startHost(first.root);
    expect((await second.client.events('s')).slice(0, before.length)).toEqual(before);
    expect(await second.logs()).toEqual(['hello']);
    expect((await second.call('story.list', {})).stories).toMatchObject([
      { id: 's', state: 'stopped', live: 0 },
    ]);
    await second.call('story.resume', { story: 's' });
    expect(await second.add('x', run('a'))).toMatchObject({ outcome: 'reused', result: { nth: 2 } });
  });
});

describe('launching', () => {
  test('stdout and stderr are logged by lane, a last unfinished line included', async () => {
    const { add, call } = await startHost(two);
    await add(
      'x',
      script('a', "console.log('out é'); console.error('err'); process.stdout.write('no newline')"),
    );
    await call('story.stop', { story: 's' });
    const { lines } = await call('story.logs', { story: 's' });
    expect(lines.map(({ lane, stream, text }) => `${lane} ${stream} ${text}`).sort()).toEqual([
      'x stderr err',
      'x stdout no newline',
      'x stdout out é',
    ]);
  });

  test('settings override the command, environment and folder, and no shell sees the arguments', async () => {
    const command = [process.execPath, '../a/main.mjs', '$HOME; echo'];
    const { add, root } = await startHost({
      ...two,
      'elsewhere/.keep': '',
      'storyscope.json': { modules: { a: { command, env: { FLAVOUR: 'mint' }, cwd: 'elsewhere' } } },
    });
    const { result } = await add(
      'x',
      script('a', 'return [process.argv[2], process.env.FLAVOUR, process.cwd()]'),
    );
    expect(result).toEqual(['$HOME; echo', 'mint', `${root}/elsewhere`]);
  });

  test.each([
    ['is missing', 'gone.mjs', /does not exist/],
    ['leaves its package', '../a/main.mjs', /outside its package/],
    ['is absolute', '/bin/true', /absolute path/],
    ['lacks permission', 'plain', /chmod \+x/],
    ['has no interpreter', 'orphan', /#! line/],
  ])('an executable that %s gives LAUNCH_FAILED, and disturbs nothing', async (_, binary, message) => {
    const { add } = await startHost({
      ...two,
      'bad/meta/module': { binary, action: 'bad', parameters: [] },
      'bad/plain': 'text',
      'bad/orphan': '#!/no/such/shell\n',
    });
    expect(await failureOf(add('x', { action: 'bad' }))).toMatchObject({
      status: 'LAUNCH_FAILED',
      message: expect.stringMatching(message),
    });
    expect((await add('x', run('a'))).outcome).toBe('launched');
  });

  test('a module that crashes on start-up is reported with its stderr', async () => {
    const { add } = await startHost(moduleFiles('boom', { boom: {} }, "throw new Error('no config')"));
    expect(await failureOf(add('x', { action: 'boom' }))).toMatchObject({
      status: 'MODULE_EXITED',
      message: expect.stringMatching(/code 1 before it said hello[^]*no config/),
    });
  });

  test('a CommonJS module finds the SDK too', async () => {
    const { add } = await startHost({
      'c/meta/module': { binary: 'main.cjs' },
      'c/main.cjs': "require('storyscope/sdk').startModule({ onIntent: () => 'cjs' })",
    });
    expect((await add('x', { handler: 'c' })).result).toBe('cjs');
  });
});

describe('the timeline', () => {
  test('pages, filters and finds the row of an event', async () => {
    const { add, call, events } = await startHost(two);
    for (let turn = 0; turn < 5; turn++) await add('x', script('a', `return 'turn-${turn}'`));
    await failureOf(add('y', script('b', "throw new Error('oh no')")));
    const labels = async (params: object) =>
      (await call('story.timeline', { story: 's', ...params })).rows.map(({ label }) => label);

    expect(await labels({ offset: 1, limit: 2 })).toEqual(['reused ×2', 'reused ×3']);
    expect(await labels({ limit: 2 })).toEqual(['reused ×5', 'launched']);
    expect(await labels({ around: (await events('intent'))[2].seq, limit: 1 })).toEqual(['reused ×3']);
    expect(await labels({ filter: { text: 'TURN-3' } })).toEqual(['reused ×4']);
    expect(await labels({ filter: { lane: 'x', outcome: 'launched' } })).toEqual(['launched']);
    expect((await call('story.timeline', { story: 's', filter: { outcome: 'failed' } })).rows).toMatchObject([
      { lane: 'y', error: { status: 'HANDLER_REJECTED' } },
    ]);
  });

  test('a row joins a filter when its result makes it match', async () => {
    const { add, call } = await startHost(two);
    const failed = async () =>
      (await call('story.timeline', { story: 's', filter: { outcome: 'failed' } })).total;
    const waiting = failureOf(
      add('x', script('a', 'await new Promise((_, reject) => (memory.fail = reject))')),
    );
    expect(await failed()).toBe(0);
    await add('x', script('a', "memory.fail(new Error('late'))"));
    await waiting;
    expect(await failed()).toBe(1);
  });

  test('the inspector says what changed since the previous intent to that name', async () => {
    const { add, call, events } = await startHost(puppet('a', { go: { to: 'place' } }));
    for (const lat of [1, 2])
      await add('x', { action: 'go', parameters: { to: { type: 'place', value: { lat, lng: 5 } } } });
    const { changes } = await call('story.inspect', { story: 's', seq: (await events('intent'))[1].seq });
    expect(changes).toEqual([{ where: 'to.lat', before: 1, after: 2 }]);
  });
});
