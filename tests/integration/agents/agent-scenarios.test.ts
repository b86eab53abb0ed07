// Recording, replaying and exploring an app that has agents and files.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { appWithAgents, asking, OPEN_INBOX, signIn } from '../../support/agents.js';
import {
  cli,
  codesOf,
  moduleFiles,
  read,
  script,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { failuresIn, scenarios } from '../../support/scenarios.js';

const story = 's';

async function start(files = {}) {
  const host = await startHost({ ...appWithAgents(), ...files });
  const { call, root } = host;
  const settle = () => call('story.settle', { story, timeoutMs: 60_000 });
  return {
    ...host,
    settle,
    type: (value: string) => call('view.tap', { story, path: ['inbox'], id: 'user', value }).then(settle),
    async record() {
      await settle();
      const { file, notes } = await call('scenario.record', { story, name: 'played' });
      return { notes, scenario: parse(read(root, file)) };
    },
  };
}

test('a recording starts from the links that its story found, repeats what others changed, and catches a regression', async () => {
  const { add, call, type, settle, record, root } = await start();
  const elsewhere = (intent: object) =>
    add('any', intent, 'other').then(() => settle().catch(() => undefined));
  await elsewhere(signIn('ann'));
  await elsewhere(
    script('p', `await module.ownLink('card').setEntity(await module.createEntity('t', 'first card'))`),
  );
  await add('inbox', OPEN_INBOX);
  await settle();
  await type('nobody');
  await type('bo');
  // The inbox watches the first of these links, and the story learns of the second only at its next ask.
  await elsewhere(signIn('cy'));
  await elsewhere({ action: 'account.count' });
  await add(
    'x',
    script(
      'a',
      `return [await ${asking({ action: 'account.count' })}, await module.agent('p').link('card').get()]`,
    ),
  );
  await call('story.crashModule', { story, path: ['agent:account'] });
  await add('any', { action: 'account.count' });

  const { scenario, notes } = await record();
  expect(notes).toEqual([]);
  expect(scenario).toMatchObject({ version: 3, profile: { agents: { account: { user: 'ann' } } } });
  expect(Object.values(scenario.profile.entities)).toEqual([
    { agent: 'p', type: 't', data: 'first card', links: ['card'] },
  ]);
  expect(scenario.steps.map((step) => Object.keys(step)[0])).toEqual([
    'add',
    'type',
    'type',
    'setLink',
    'setLink',
    'add',
    'crash',
    'add',
    'expect',
  ]);
  expect(scenario.steps[5].expect).toContainEqual({
    result: [2, 'first card'],
    outcome: 'launched',
    module: 'a',
  });
  expect(failuresIn(root)).toEqual({ played: null });

  writeFiles(root, { 'account/main.mjs': read(root, 'account/main.mjs').replace('count + 1', 'count + 2') });
  expect(failuresIn(root).played).toMatchObject({
    message: expect.stringContaining('agent:account: ownLinks.count'),
  });
  expect((await call('link.get', { story, path: ['agent:account'], name: 'count' })).value).toBe(3);
});

test('the recorder warns if the story began with files, and not if it only wrote some', async () => {
  const writing = script('a', `(await import('node:fs')).writeFileSync(module.dataFolder + '/file', '')`);
  const { add, call, record } = await start();
  await add('x', writing);
  expect(await record()).toMatchObject({ notes: [], scenario: { version: 2 } });
  await add('x', writing, 'later');
  const { notes } = await call('scenario.record', { story: 'later', name: 'later' });
  expect(notes).toEqual([expect.stringMatching(/began with files.*may differ.*fresh profile/)]);
});

test('the recorder warns of a change by another story that no step can repeat', async () => {
  const { add, record } = await start();
  const card = script(
    'p',
    `const card = await module.createEntity('t', 1); await module.ownLink('card').setEntity(card); return card;`,
  );
  const { result: reference } = await add('any', card);
  await add('any', card);
  await add('any', script('p', `await module.entity('${reference}').set('changed')`), 'other');
  const { notes, scenario } = await record();
  expect(scenario.steps.filter((step) => step.setLink)).toEqual([]);
  expect(notes).toEqual([expect.stringMatching(/changed an entity.*may differ/)]);
});

test('a recording that starts from a token with a secret in it is saved, with a stand-in and a note', async () => {
  const password = 'correct-horse';
  const { add, record, root } = await start({
    ...appWithAgents({ secrets: ['PASSWORD'] }),
    '.env': `PASSWORD=${password}`,
  });
  await add('any', signIn(Buffer.from(JSON.stringify({ password })).toString('base64')), 'other');
  await add('inbox', OPEN_INBOX);
  const { notes, scenario } = await record();
  expect(scenario.profile.agents).toEqual({ account: { user: 'encoded-PASSWORD' } });
  expect(notes).toEqual([expect.stringMatching(/"profile" held PASSWORD.*may differ/)]);
  expect(failuresIn(root)).toEqual({ played: null });
});

test('each run has a profile of its own, filled as its scenario says', async () => {
  const counting = { add: { name: 'agent:account', action: 'account.count' } };
  const reading = script(
    'a',
    `const fs = await import('node:fs'), file = module.dataFolder + '/note';
    const text = fs.readFileSync(file, 'utf8'); fs.writeFileSync(file, 'changed'); return text;`,
  );
  const root = workspaceWith({
    ...appWithAgents(),
    'in/seed/note': 'as seeded',
    ...scenarios({
      empty: [{ ...counting, expect: { result: 1, ownLinks: { count: 1, user: null } } }],
      'in/filled': {
        version: 3,
        rows: [
          { start: 1, next: 2 },
          { start: 5, next: 6 },
        ],
        profile: { agents: { account: { count: '${start}' } }, data: 'seed' },
        stubs: { q: { result: 'stubbed' } },
        steps: [
          { ...counting, expect: { result: '${next}' } },
          { add: { name: 'x', ...reading }, expect: { result: 'as seeded' } },
          {
            add: { name: 'x', ...script('a', `return module.ask({ action: 'q.run' })`) },
            expect: [{ result: 'stubbed' }, { instance: 'agent:q', intents: [{ action: 'q.run' }] }],
          },
        ],
      },
    }),
  });
  expect(Object.values(failuresIn(root, '--repeat', '2'))).not.toContainEqual(expect.anything());

  const { call } = await startHost(root);
  await call('scenario.runAll', {});
  await expect
    .poll(async () => (await call('scenario.list', {})).scenarios.map(({ state }) => state))
    .toEqual(Array(3).fill('passed'));
  expect((await call('index.list', {})).entries.filter(({ instances }) => instances > 0)).toEqual([]);
  expect((await call('story.links', { story: (await call('profile.get', {})).agents! })).links).toEqual([]);
  expect(readdirSync(join(root, '.storyscope/data'))).toEqual([]);

  writeFiles(
    root,
    scenarios({ empty: { version: 3, profile: { agents: { inbox: {}, acount: {} } }, steps: [counting] } }),
  );
  expect(codesOf(root)).toEqual(['unknown-module', 'unknown-module']);
});

test('exploring finds the bugs of an agent and of a component with no facet, and touches no lasting profile', () => {
  const source = (body: string) => `import { startModule } from 'storyscope/sdk'; startModule({ ${body} });`;
  const root = workspaceWith({
    ...moduleFiles(
      'tally',
      { count: {} },
      source(`async onIntent(intent, module) {
      if ((await module.ownLink('n').update((n = 0) => n + 1)) === 2) throw new Error('the second'); }`),
    ),
    'plain/meta/plain.cmx': { program: { data: 'data/plain' } },
    'plain/main.mjs': source(
      `onIntent: (intent, module) => module.show([{ type: 'button', id: 'go', label: 'Go' }]), onTap() { throw new Error('a tap'); }`,
    ),
    'storyscope.json': { agents: ['tally'], modules: { plain: { binary: 'main.mjs' } } },
  });
  const { json } = cli(['explore', '--json', '--seed', '1', '--steps', '20'], { cwd: root });
  expect(json.findings.map(({ module, message, steps }) => [module, message, steps])).toEqual([
    ['plain', 'Error: a tap', 2],
    ['tally', 'Error: the second', 2],
  ]);
  expect(readdirSync(root)).not.toContain('.storyscope');
});
