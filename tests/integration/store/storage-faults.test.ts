import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, test } from 'vitest';
import { connect } from '../../../src-main/sdk/index.js';
import {
  CLI,
  cli,
  failureOf,
  posixTest,
  puppet,
  run,
  script,
  serve,
  startHost,
  startProcess,
  withoutRoot,
  workspaceWith,
} from '../../support/harness.js';

const serveOnce = (root: string, options = {}) =>
  cli(['serve', '--port', '0', '--workspace', root], { timeout: 30_000, ...options });

async function withStory() {
  const { root, add, host } = await startHost(puppet('a'));
  await Promise.all(Array.from({ length: 300 }, () => add('x', run('a'))));
  await host.close();
  return { root, file: join(root, '.storyscope/stories.db') };
}

posixTest(
  'a full disk fails the add by name; what was acknowledged can be read, then and later',
  async () => {
    const root = workspaceWith(puppet('a'));
    await (await startHost(root)).host.close();
    // A limit on file size gives the same failed write as a disk with no room.
    const { output, child, exited } = startProcess('sh', [
      '-c',
      'ulimit -f 1024; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'serve',
      '--port',
      '0',
      '--workspace',
      root,
      '--json',
    ]);
    await expect.poll(() => output.stdout).toContain('\n');
    const client = await connect(JSON.parse(output.stdout));
    let acknowledged = 0;
    const fill = async () => {
      while (
        acknowledged < 1000 &&
        (await client.addModule('s', 'x', script('a', "return 'x'.repeat(10_000)")))
      )
        acknowledged++;
    };
    expect(await failureOf(fill())).toMatchObject({
      status: 'STORAGE_FAILED',
      message: expect.stringContaining('Free some disk space'),
    });
    expect((await failureOf(client.addModule('s', 'x', run('a')))).status).toBe('STORAGE_FAILED');
    const answered = (events) => events.filter(({ kind, result }) => kind === 'result' && result).length;
    expect([acknowledged > 0, answered(await client.events('s'))]).toEqual([true, acknowledged]);
    await expect.poll(() => output.stderr).toContain('Cannot write to');
    child.kill();
    expect(await exited).toEqual([0, null]);

    const again = await startHost(root);
    expect(answered(await again.client.events('s'))).toBe(acknowledged);
    expect((await again.add('x', run('a'))).outcome).toBe('launched');
  },
);

test('a read-only workspace is named, and can still be checked', () => {
  const root = workspaceWith(puppet('a'));
  chmodSync(root, 0o555);
  const served = serveOnce(root, withoutRoot(root));
  const checked = cli(['check', root], withoutRoot(root));
  chmodSync(root, 0o755);
  expect(served).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cannot write there: permission denied\. Make the workspace writable/),
  });
  expect(checked.status).toBe(0);
});

describe('a database that cannot be used is named, and left as it is', () => {
  const sql = (statement: string) => (file: string) => {
    const database = new DatabaseSync(file);
    database.exec(statement);
    database.close();
  };

  test.each([
    [
      'not SQLite',
      (file: string) => writeFileSync(file, 'notes '.repeat(1000)),
      /It is damaged, and has been left as it is/,
    ],
    [
      'damaged within',
      (file: string) => writeFileSync(file, readFileSync(file).fill(0x5a, 4096)),
      /It is damaged, and has been left as it is/,
    ],
    ['newer', sql('PRAGMA user_version = 99'), /newer Storyscope \(format 99/],
    ["another program's", sql('PRAGMA user_version = 0'), /some other program's database/],
  ])('%s', async (_, spoil, message) => {
    const { root, file } = await withStory();
    spoil(file);
    const before = readFileSync(file);
    expect(serveOnce(root)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});

test('a second host is told of the first, which goes on undisturbed', async () => {
  const { root, ready, add } = await serve(workspaceWith(puppet('a')));
  await add('x', run('a'));
  expect(serveOnce(root)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Another Storyscope, at ${new URL(ready.url).host}, already has`),
  });
  expect((await (await connect({ workspace: root })).addModule('s', 'x', run('a'))).outcome).toBe('reused');
});

test('a long story pages, finds late results and looks back the same after a restart', async () => {
  const first = await startHost(puppet('a'));
  const late = first.add('x', script('a', 'return new Promise((resolve) => (memory.go = resolve))'));
  await Promise.all(Array.from({ length: 1500 }, () => first.add('x', run('a'))));
  await first.add('x', script('a', "memory.go('late')"));
  await late;
  await first.host.close();
  const { call } = await startHost(first.root);
  const rowAt = async (offset: number) =>
    (await call('story.timeline', { story: 's', offset, limit: 1 })).rows[0];
  for (const place of [0, 1, 777, 1501])
    expect(await rowAt(place)).toMatchObject({
      label: place ? `reused ×${place + 1}` : 'launched',
      pending: false,
    });
  expect((await call('story.inspect', { story: 's', seq: 1 })).settlement).toMatchObject({ result: 'late' });
  expect(
    (await call('story.get', { story: 's', at: (await rowAt(1200)).seq })).instances[0].lives,
  ).toMatchObject([{ intents: 1201, to: null }]);
});
