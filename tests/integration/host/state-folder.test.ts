// The state folder, the SDK's copy and the workspace may all be deleted, replaced or moved under a running host.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  failureOf,
  isAlive,
  posixTest,
  puppet,
  read,
  ROOT,
  run,
  script,
  serve,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { python, pythonScript } from '../../support/python.js';

const FILES = { ...puppet('a'), ...python };
const state = (root: string, ...names: string[]) => join(root, '.storyscope', ...names);
const remove = (path: string) => rmSync(path, { recursive: true });
const saying = (word: string) => script('a', `return '${word}'`);
const resultsIn = async (host) => (await host.events('result')).map(({ result }) => result);
const noticesOf = async (host) =>
  (await host.call('workspace.get', {})).notices.map(({ message }) => message);
const serveOnce = (root: string) => cli(['serve', '--port', '0', '--workspace', root], { timeout: 20_000 });

async function started(files = FILES) {
  const host = await serve(workspaceWith(files));
  await host.add('x', saying('before'));
  return host;
}

async function afterKilling({ child, exited, root }) {
  child.kill('SIGKILL');
  await exited;
  return startHost(root);
}

async function otherDatabase() {
  const { root, add, host } = await startHost(FILES);
  await add('x', saying('other'), 'theirs');
  await host.close();
  return state(root);
}

test('after git clean, the host restores its folder by itself, says so, and is found again', async () => {
  const host = await started();
  const { root, output, add } = host;
  const git = (...args: string[]) => execFileSync('git', args, { cwd: root });
  git('init', '-q');
  git('add', '.');
  git('clean', '-fdxq');
  await expect.poll(() => output.stderr).toContain('It has restored them, and no story is lost.');
  expect(await noticesOf(host)).toEqual([expect.stringContaining('restored')]);
  expect(cli(['stories', '--json'], { cwd: root }).json.stories).toMatchObject([
    { id: 's', state: 'running' },
  ]);
  expect(serveOnce(root).stderr).toContain('already has');
  expect(existsSync(join(root, 'node_modules/storyscope/sdk/index.mjs'))).toBe(true);
  expect(String(git('status', '--porcelain'))).not.toContain('??');
  await add('y', pythonScript('return "after"'));
  expect(await resultsIn(await afterKilling(host))).toEqual(['before', 'after']);
});

test.each<[string, (root: string) => void]>([
  ['the folder is deleted', (root) => remove(state(root))],
  ['the folder is moved away', (root) => renameSync(state(root), join(root, '.old'))],
  ['the database alone is deleted', (root) => remove(state(root, 'stories.db'))],
  ['its write-ahead log alone is deleted', (root) => remove(state(root, 'stories.db-wal'))],
  [
    'the workspace is replaced by a fresh checkout',
    (root) => {
      renameSync(root, `${root}.old`);
      writeFiles(root, FILES);
    },
  ],
])('what is acknowledged just after %s survives kill -9', async (_, disturb) => {
  const host = await started();
  disturb(host.root);
  await host.add('y', saying('after'));
  await host.add('z', pythonScript('return "python"'));
  expect(await resultsIn(await afterKilling(host))).toEqual(['before', 'after', 'python']);
});

test('a second delete, in the middle of the restoring, loses nothing', async () => {
  const host = await started();
  for (let turn = 0; turn < 20; turn++) await host.add('x', script('a', "return 'x'.repeat(1e6)"));
  const copy = state(host.root, 'stories.db.restoring');
  remove(state(host.root));
  // The copy is there for some milliseconds, which polling would miss.
  for (const end = Date.now() + 20_000; !existsSync(copy) && Date.now() < end;);
  expect(existsSync(copy)).toBe(true);
  rmSync(state(host.root), { recursive: true, maxRetries: 5 });
  await expect.poll(() => host.output.stderr).toContain('no story is lost');
  await host.add('x', saying('after'));
  expect(await resultsIn(await afterKilling(host))).toHaveLength(22);
});

test.each<[string, (backup: string, root: string) => void]>([
  [
    'a backup is copied over the folder',
    (backup, root) => execFileSync('cp', ['-a', `${backup}/.`, state(root)]),
  ],
  ['the write-ahead log is emptied', (_, root) => truncateSync(state(root, 'stories.db-wal'))],
])('when %s, the host says so and loses nothing', async (_, disturb) => {
  const host = await started();
  const backup = join(workspaceWith({}), 'backup');
  execFileSync('cp', ['-a', state(host.root), backup]);
  for (let turn = 0; turn < 40; turn++) await host.add('x', saying('between'));
  disturb(backup, host.root);
  await host.add('x', saying('after'));
  await expect.poll(() => host.output.stderr).toContain('no story is lost');
  expect(await resultsIn(await afterKilling(host))).toHaveLength(42);
});

posixTest('a host that closes before it has noticed still leaves its stories', async () => {
  const host = await started();
  host.child.kill('SIGSTOP');
  remove(state(host.root));
  host.child.kill('SIGTERM');
  host.child.kill('SIGCONT');
  await host.exited;
  expect(existsSync(state(host.root, 'bus.json'))).toBe(false);
  expect(await resultsIn(await startHost(host.root))).toEqual(['before']);
});

test("the next host still ends a killed one's modules", async () => {
  const host = await started();
  const { result: pid } = await host.add(
    'x',
    script('a', 'process.exit = () => {}; setInterval(() => {}, 1000); return process.pid'),
  );
  remove(state(host.root));
  await expect.poll(() => host.output.stderr).toContain('restored');
  await afterKilling(host);
  await expect.poll(() => isAlive(pid)).toBe(false);
});

describe('a database that is put in the place of the open one is never destroyed', () => {
  test.each<[string, (from: string, root: string) => void]>([
    [
      'with its folder',
      (from, root) => {
        remove(state(root));
        return cpSync(from, state(root), { recursive: true });
      },
    ],
    ['by copying over it', (from, root) => copyFileSync(join(from, 'stories.db'), state(root, 'stories.db'))],
  ])('%s', async (_, put) => {
    const theirs = await otherDatabase();
    const host = await started();
    put(theirs, host.root);
    await expect.poll(() => host.output.stderr).toContain('The database that it found there is kept as');
    await host.add('x', saying('after'));
    const kept = readdirSync(state(host.root)).find((name) => name.startsWith('stories.found-'))!;
    expect(readFileSync(state(host.root, kept)).equals(readFileSync(join(theirs, 'stories.db')))).toBe(true);
    expect(await resultsIn(await afterKilling(host))).toEqual(['before', 'after']);
  });

  test('and where the copy has destroyed the stories, the host says that and accepts no more', async () => {
    const theirs = await otherDatabase();
    const first = await startHost(FILES);
    for (let turn = 0; turn < 8; turn++) await first.add('x', script('a', "return 'x'.repeat(1e6)"));
    await first.host.close();
    const host = await serve(first.root);
    copyFileSync(join(theirs, 'stories.db'), state(host.root, 'stories.db'));
    await expect.poll(() => host.output.stderr).toContain('was overwritten while it was open');
    expect((await failureOf(host.add('x', run('a')))).status).toBe('STORAGE_FAILED');
    host.child.kill();
    expect(await host.exited).toEqual([0, null]);
    expect((await (await startHost(host.root)).call('story.list', {})).stories).toMatchObject([
      { id: 'theirs' },
    ]);
  });
});

describe('two hosts never own one workspace', () => {
  posixTest('a second is refused even before the first has noticed', async () => {
    const host = await started();
    host.child.kill('SIGSTOP');
    remove(state(host.root));
    expect(serveOnce(host.root)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('WORKSPACE_IN_USE'),
    });
    host.child.kill('SIGCONT');
    expect((await host.add('x', run('a'))).outcome).toBe('reused');
  });

  posixTest(
    'if one gets in, from a container say, the first gives way and says where its stories are',
    async () => {
      const first = await started();
      first.child.kill('SIGSTOP');
      remove(state(first.root));
      const second = await serve(first.root, { env: { ...process.env, TMPDIR: workspaceWith({}) } });
      first.child.kill('SIGCONT');
      const { status, message } = await failureOf(first.add('x', saying('refused')));
      expect(status).toBe('WORKSPACE_IN_USE');
      first.child.kill();
      await first.exited;
      expect(JSON.parse(read(state(first.root, 'bus.json'))).url).toBe(second.ready.url);

      const elsewhere = workspaceWith({});
      mkdirSync(state(elsewhere));
      copyFileSync(/kept in (.*)\.$/.exec(message)![1], state(elsewhere, 'stories.db'));
      expect((await resultsIn(await startHost(elsewhere)))[0]).toBe('before');
    },
  );
});

test.each<[string, (root: string) => void, (root: string) => void]>([
  ['moved', (root) => renameSync(root, `${root}.moved`), (root) => renameSync(`${root}.moved`, root)],
  ['deleted', remove, (root) => writeFiles(root, FILES)],
])(
  'while the workspace is %s nothing is accepted, and when it is back all goes on',
  async (_, takeAway, putBack) => {
    const host = await started();
    const { root, add, call } = host;
    takeAway(root);
    await expect.poll(() => noticesOf(host)).toEqual([expect.stringContaining('has been moved or deleted')]);
    for (const refused of [
      () => add('x', run('a')),
      () => call('entity.create', { story: 's', type: 't', data: 1 }),
    ])
      expect((await failureOf(refused())).status).toBe('STORAGE_FAILED');
    expect(readdirSync(dirname(root))).not.toContain('workspace');

    putBack(root);
    await expect.poll(() => noticesOf(host)).not.toContainEqual(expect.stringContaining('has been moved'));
    writeFiles(root, puppet('b'));
    await expect.poll(async () => (await call('intent.resolve', { intent: run('b') })).status).toBe('OK');
    await add('y', script('b', "return 'after'"));
    expect(await resultsIn(await afterKilling(host))).toEqual(['before', 'after']);
  },
);

test('a moved workspace is refused to a second host, and has its stories once the first has closed', async () => {
  const { root, child, exited } = await started();
  renameSync(root, `${root}.moved`);
  expect(serveOnce(`${root}.moved`).stderr).toContain('already has');
  child.kill();
  await exited;
  expect([existsSync(root), await resultsIn(await startHost(`${root}.moved`))]).toEqual([false, ['before']]);
});

describe("the SDK's copy", () => {
  test.each(['', 'storyscope/sdk', 'storyscope/package.json', 'storyscope/sdk/index.mjs'])(
    'is whole for the next launch after node_modules/%s is deleted',
    async (part) => {
      const { root, add } = await startHost(FILES);
      remove(join(root, 'node_modules', part));
      expect((await add('x', run('a'))).outcome).toBe('launched');
    },
  );

  test('comes back by itself, for a module that is started by hand', async () => {
    const { root } = await startHost(FILES);
    remove(join(root, 'node_modules'));
    await expect.poll(() => existsSync(join(root, 'node_modules/storyscope/sdk/index.mjs'))).toBe(true);
  });

  test('never replaces a package that was installed over it', async () => {
    const { root, add } = await startHost(FILES);
    const installed = { name: 'storyscope', exports: { './sdk': './sdk/index.mjs' } };
    writeFiles(root, {
      'node_modules/storyscope/package.json': installed,
      'node_modules/storyscope/.provided-by-storyscope': 'old',
    });
    await add('x', run('a'));
    expect(JSON.parse(read(root, 'node_modules/storyscope/package.json'))).toEqual(installed);
  });
});

test('the token lasts from start to start, and deleting its file replaces it', async () => {
  const root = workspaceWith({});
  const tokenOfOneRun = async () => {
    const { host } = await startHost(root);
    await host.close();
    return host.token;
  };
  const first = await tokenOfOneRun();
  expect(await tokenOfOneRun()).toBe(first);
  remove(state(root, 'token'));
  expect(await tokenOfOneRun()).not.toBe(first);
  expect(read(ROOT, 'docs/security.md')).toMatch(/delete\s+`\.storyscope\/token`/);
});
