import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { appWithAgents, OPEN_INBOX, signIn } from '../../support/agents.js';
import {
  failureOf,
  isAlive,
  read,
  script,
  startHost,
  startProcess,
  workspaceWith,
} from '../../support/harness.js';
import { pageBlock, pageModule, showing } from '../../support/pages.js';

/** Adds a line to a file in the data folder, and returns the folder with the file's lines. */
const APPEND = `const { appendFileSync, readFileSync } = await import('node:fs');
  appendFileSync(module.dataFolder + '/log', 'x');
  return [process.env.STORYSCOPE_DATA, readFileSync(module.dataFolder + '/log', 'utf8')];`;

test('a fresh profile has agents, files and stubs of its own, and goes with its last story', async () => {
  const root = workspaceWith({ ...appWithAgents(), 'seed/log': 'seed ' });
  const first = await startHost(root);
  await first.add('any', signIn('ann'));
  expect((await first.add('x', script('a', APPEND))).result).toEqual([
    join(root, '.storyscope', 'data'),
    'x',
  ]);
  await first.call('story.create', { story: 'new', fresh: true });
  await first.call('story.create', { story: 'beside', beside: 'new' });
  await first.call('profile.fill', { story: 'new', data: 'seed' });
  expect((await first.add('inbox', OPEN_INBOX, 'new')).result).toBeNull();
  await first.add('any', signIn('bo'), 'new');
  await first.add('any', script('p', APPEND), 'new');
  await first.host.close();

  const { add, call, instance } = await startHost(root);
  const [folder, lines] = (await add('x', script('a', APPEND), 'beside')).result;
  expect([lines, read(root, 'seed/log')]).toEqual(['seed xx', 'seed ']);
  expect((await add('inbox', OPEN_INBOX, 'beside')).result).toBe('bo');
  await call('module.stub', { module: 'account', story: 'new', stub: { result: 'stubbed' } });
  expect([
    (await add('inbox', OPEN_INBOX, 'beside')).result,
    (await add('inbox', OPEN_INBOX)).result,
  ]).toEqual(['stubbed', 'ann']);

  await add('any', script('p', ''), 'beside');
  const { pid } = (await instance('agent:p', 'beside'))!;
  await call('story.delete', { story: 'new' });
  expect([isAlive(pid!), existsSync(folder)]).toEqual([true, true]);
  await call('story.delete', { story: 'beside' });
  expect([isAlive(pid!), readdirSync(join(folder, '..'))]).toEqual([false, []]);
  expect((await call('story.list', { withAgents: true })).stories.map(({ id }) => id)).toEqual([
    's',
    '(agents)',
  ]);
  expect((await failureOf(call('profile.fill', { data: 'missing' }))).message).toContain('missing');
});

test("a reset forgets the console's links, files, stubs and pages' storage, and keeps its stories", async () => {
  const { add, call, events } = await startHost({ ...appWithAgents(), ...pageModule('web') });
  const originIn = async (story: string) => {
    await add('web', showing('web', pageBlock()), story);
    return (await call('page.open', { story, path: ['web'], page: pageBlock().id })).url;
  };
  await call('story.create', { story: 'new', fresh: true });
  const origins = [await originIn('s'), await originIn('t'), await originIn('new')];
  await add('any', signIn('ann'));
  await add('x', script('a', APPEND));
  await call('module.stub', { module: 'inbox', stub: { result: 'stubbed' } });

  await call('profile.reset', {});
  expect((await call('story.list', {})).stories.map(({ id, state }) => `${id} ${state}`)).toEqual([
    'new running',
    's stopped',
    't stopped',
  ]);
  expect((await add('inbox', OPEN_INBOX)).result).toBeNull();
  expect((await add('x', script('a', APPEND))).result[1]).toBe('x');
  expect(await events('ask')).toHaveLength(2);
  origins.push(await originIn('s'));
  expect(origins.map((origin) => origins.indexOf(origin))).toEqual([0, 0, 2, 3]);
});

test('an attached process learns its folder from the SDK', async () => {
  const { add, call, root } = await startHost(appWithAgents());
  const { output, pid } = startProcess(process.execPath, [join(root, 'p/main.mjs')]);
  await expect.poll(() => output.stderr).toContain('attached as');
  await call('story.create', { story: 'new', fresh: true });
  const { result } = await add('any', script('p', 'return [process.pid, module.dataFolder]'), 'new');
  expect(result).toEqual([pid, (await call('profile.get', { story: 'new' })).data]);
});
