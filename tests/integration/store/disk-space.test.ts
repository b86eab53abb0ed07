import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect, test } from 'vitest';
import { cli, puppet, run, script, serve, startHost, workspaceWith } from '../../support/harness.js';

const MB = 1e6;
const bytesOnDisk = (root: string) =>
  readdirSync(join(root, '.storyscope'))
    .filter((name) => name.startsWith('stories.db'))
    .reduce((sum, name) => sum + statSync(join(root, '.storyscope', name)).size, 0);

async function fill({ add }, story: string, megabytes: number) {
  for (let turn = 0; turn < megabytes; turn++) await add('x', script('a', `return 'x'.repeat(${MB})`), story);
}

/** Leaves a database as the first release made them: unable to shrink. */
async function olderDatabase(sql = '') {
  const host = await startHost(puppet('a'));
  await fill(host, 'big', 20);
  await fill(host, 's', 1);
  await host.host.close();
  const database = new DatabaseSync(join(host.root, '.storyscope/stories.db'));
  database.exec(`PRAGMA auto_vacuum = NONE; VACUUM; ${sql}`);
  database.close();
  expect(bytesOnDisk(host.root)).toBeGreaterThan(20 * MB);
  return host.root;
}

test("a deleted story's space returns at once, and the others are whole", async () => {
  const host = await startHost(puppet('a'));
  await fill(host, 'big', 60);
  await fill(host, 's', 1);
  expect(bytesOnDisk(host.root)).toBeGreaterThan(60 * MB);
  await host.call('story.delete', { story: 'big' });
  expect(bytesOnDisk(host.root)).toBeLessThan(1.5 * MB);
  await fill(host, 's', 1);
  expect((await host.events('result')).map(({ result }) => result.length)).toEqual([MB, MB]);
});

test('so it does in an older database', async () => {
  const { root, call, events } = await startHost(await olderDatabase());
  await call('story.delete', { story: 'big' });
  expect(bytesOnDisk(root)).toBeLessThan(1.5 * MB);
  expect((await events('result'))[0].result).toHaveLength(MB);
});

test('space that an older release left unused returns when the workspace is opened', async () => {
  const deleted =
    'DELETE FROM events WHERE id >> 32 = 1; DELETE FROM snapshots WHERE id >> 32 = 1; DELETE FROM stories WHERE id = 1';
  const { root, events } = await startHost(await olderDatabase(deleted));
  expect([bytesOnDisk(root) < 1.5 * MB, (await events('result')).length]).toEqual([true, 1]);
});

test('the command line gives sizes, and deletes the stopped stories together', async () => {
  const host = await serve(workspaceWith(puppet('a')));
  const options = { cwd: host.root };
  for (const story of ['one', 'two']) {
    await fill(host, story, 1);
    await host.call('story.list', { sizes: true });
    await fill(host, story, 1);
    await host.call('story.stop', { story });
  }
  await host.add('x', run('a'), 'live');
  expect(cli(['stories'], options).stdout).toMatch(/one {2}stopped, \d+ events, 2\.0 MB/);
  expect([cli(['delete'], options).status, cli(['delete', 'live', '--stopped'], options).status]).toEqual([
    2, 2,
  ]);
  expect(cli(['delete', '--stopped', '--json'], options).json).toEqual({
    status: 'OK',
    deleted: ['one', 'two'],
  });
  expect((await host.call('story.list', {})).stories).toMatchObject([{ id: 'live' }]);
});
