import { describe, expect, test } from 'vitest';
import { traceOf } from '../../../src-main/trace/export-trace.js';
import { appWithAgents, asking, OPEN_INBOX, signIn } from '../../support/agents.js';
import {
  cli,
  facet,
  failureOf,
  isAlive,
  posixTest,
  read,
  script,
  serve,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const story = 's';
const ACCOUNT = ['agent:account'];

async function start(settings = {}, files = {}) {
  const host = await startHost({ ...appWithAgents(settings), ...files });
  const { call, add } = host;
  return {
    ...host,
    /** Runs a script in a module. */
    run: async (body: string, id = story) => (await add('x', script('a', body), id)).result,
    rows: async (id = story) => (await call('story.timeline', { story: id })).rows,
    async shown(id = story) {
      await call('story.settle', { story: id, timeoutMs: 60_000 });
      return (await call('story.stage', { story: id })).surfaces.map(({ view }) => view?.[0].text);
    },
    async trace(id = story) {
      let text = '';
      for await (const piece of traceOf(call, id)) text += piece;
      return text;
    },
  };
}

test('one process serves all stories, each ask with its own parameters, and no update is lost', async () => {
  const { run, instance } = await start();
  const echo = (value: number) => ({
    ...script('p', `await new Promise((go) => setTimeout(go, ${30 - value})); return ${value};`),
  });
  expect(await run(`return Promise.all([${[1, 2, 3].map((n) => asking(echo(n)))}])`)).toEqual([1, 2, 3]);
  const counting = `return Promise.all(Array.from({ length: 20 }, () => module.ask({ handler: 'account', action: 'account.count' })))`;
  const counts = (await Promise.all([run(counting), run(counting, 't')])).flat();
  expect(new Set(counts).size).toBe(40);
  const one = await instance('agent:account');
  const other = await instance('agent:account', 't');
  expect(one).toMatchObject({ agent: true, state: 'running', pid: other!.pid });
});

test("an ask is a row with its result and its place in the waterfall, and a watcher's change names its story", async () => {
  const { add, call, rows, shown, trace, logs } = await start();
  await add('inbox', OPEN_INBOX);
  expect(await shown()).toEqual(['Signed out']);
  const before = (await call('story.get', { story })).events;
  await add('any', signIn('ann'), 't');
  await add('any', script('p', 'console.log("private"); return "private"'), 't');
  expect(await shown()).toEqual(['Hello ann']);

  expect(await rows()).toMatchObject([
    { lane: 'inbox', label: 'launched' },
    {
      lane: 'agent:account',
      from: 'inbox',
      label: 'asked',
      title: 'account.who',
      pending: false,
      durationMs: expect.any(Number),
    },
    { lane: 'agent:account', title: 'user', detail: 'from the story "t" · ann' },
  ]);
  const { effects } = await call('story.effects', { story, seq: 1 });
  expect(effects.filter(({ row }) => row.label === 'asked')).toMatchObject([{ depth: 1 }]);
  const linksAt = async (at?: number) =>
    (await call('story.links', { story, at })).links.map(({ content }) => content.value);
  expect([await linksAt(before), await linksAt()]).toEqual([[], ['ann']]);
  expect(await logs()).toEqual(['asked account.who ']);

  const text = await trace();
  expect(text).not.toMatch(/private|"action":"account.signIn","parameters":\{/);
  expect(JSON.parse(text.split('\n')[0]).version).toBe(2);
  const { story: opened } = await call('trace.import', { text });
  expect(await rows(opened!)).toEqual(await rows());
  expect((await call('story.list', {})).stories.map(({ id }) => id)).toEqual([story, 't', opened]);
});

test('every ask settles with a result or a named error, and an agent starts again after a crash', async () => {
  const { run, instance, logs, add } = await start();
  const statusOf = (call: string) =>
    run(`return ${call}.then(() => 'OK', (error) => error.status + ' ' + error.message)`);
  await run(`return ${asking(signIn('ann'))}`);
  const { pid } = (await instance('agent:account'))!;
  expect(await statusOf(asking(signIn('nobody')))).toMatch(/^HANDLER_REJECTED .*no such user/);
  expect(await statusOf(asking(signIn('crash')))).toMatch(/^MODULE_EXITED/);
  await expect
    .poll(() => instance('agent:account'))
    .toMatchObject({ state: 'running', lives: { length: 2 } });
  expect(isAlive(pid!)).toBe(false);
  expect(await run(`return module.ask({ action: 'account.who' })`)).toBe('ann');
  expect((await logs()).filter((line) => line.endsWith('signIn crash'))).toHaveLength(1);

  expect(await statusOf(asking({ action: 'nothing' }))).toMatch(/^NO_MODULES_FOUND/);
  expect(await statusOf(asking(OPEN_INBOX))).toMatch(/^NO_MODULES_FOUND inbox is not an agent/);
  expect(await statusOf(asking({ handler: 'inbox' }))).toMatch(/^UNKNOWN_HANDLER/);
  expect(await statusOf(asking({ action: 'account.signIn' }))).toMatch(/^NO_MODULES_FOUND .*"user"/);
  expect(await statusOf(`module.addModule('c', { action: 'account.who' })`)).toMatch(/is an agent.*ask\(\)/);
  expect(await statusOf(`module.agent('account').link('user').set('eve')`)).toMatch(/^UNAUTHORIZED/);
  expect(await statusOf(`module.agent('inbox').link('user').get()`)).toMatch(/^UNKNOWN_HANDLER/);
  for (const body of [
    `module.show([])`,
    `module.link('script').get()`,
    `module.addModule('c', { action: 'a.run' })`,
  ])
    expect((await failureOf(add('any', script('p', `return ${body}`)))).message).toContain('An agent');
});

test('an agent that keeps crashing stays down until it is asked, and a stop fails an open ask', async () => {
  const crashing = `import { startModule } from 'storyscope/sdk'; startModule({ onIntent() {} }).ownLink('x').get().then(() => process.exit(1));`;
  const { add, call, instance } = await start(
    { modules: { q: { eager: true } } },
    { 'q/main.mjs': crashing },
  );
  const open = failureOf(add('any', script('p', 'await new Promise(() => {})')));
  await expect.poll(() => instance('agent:q')).toMatchObject({ state: 'failed', lives: { length: 4 } });
  await call('story.stop', { story });
  expect(await open).toMatchObject({
    status: 'MODULE_EXITED',
    message: expect.stringContaining('story was stopped'),
  });
  expect((await instance('agent:q'))!.lives).toHaveLength(4);
});

test("agents ask one another in the asker's story, and a loop meets the limit", async () => {
  const { add, rows } = await start();
  const loop = `return module.ask({ ...intent, action: intent.action === 'p.script' ? 'q.script' : 'p.script' })`;
  expect((await failureOf(add('any', script('p', loop)))).message).toContain('Asks nest at most 16 deep');
  const all = await rows();
  expect(all.slice(0, 3).map(({ from, lane }) => `${from}>${lane}`)).toEqual([
    '>agent:p',
    'agent:p>agent:q',
    'agent:q>agent:p',
  ]);
  expect(all.map(({ label }) => label)).toEqual([...Array(16).fill('asked'), 'refused']);
  expect(all.at(-1)!.error!.status).toBe('LIMIT_EXCEEDED');
});

test('entities cross between an agent and stories, and their changes follow', async () => {
  const { run, call, add } = await start();
  const create = script(
    'p',
    `memory.inner = await module.createEntity('t', 1); return module.createEntity('t', { inner: memory.inner })`,
  );
  const write = (data: number) =>
    add('any', script('p', `await module.entity(memory.inner).set(${data})`), 't');
  const inner = await run(`const { inner } = await module.entity(await ${asking(create)}).get();
    await module.addModule('child', { handler: 'a', parameters: { held: { entity: inner } } });
    module.child('child').link('held').watch((value) => memory.received.push(value));
    return inner;`);
  await write(2);
  expect(await run('return memory.received.filter(Number.isInteger)')).toEqual([1, 2]);
  expect(await run(`return module.entity('${inner}').set(0).catch((error) => error.status)`)).toBe(
    'UNAUTHORIZED',
  );
  await call('story.stop', { story });
  await write(3);
  await call('story.resume', { story });
  expect((await call('entity.get', { story, reference: inner })).data).toBe(3);
  await call('entity.set', { story, reference: inner, data: 4 });
  expect((await add('any', script('p', 'return module.entity(memory.inner).get()'), 't')).result).toBe(4);

  const reading = `{ handler: 'p', parameters: { script: { value: 'return module.values(intent)' }, given: { entity } } }`;
  expect(
    await run(`const entity = await module.createEntity('t', 'mine'); return module.ask(${reading})`),
  ).toMatchObject({ given: 'mine' });
});

posixTest("an agent's links outlast kill -9 of the host", async () => {
  const root = workspaceWith(appWithAgents());
  const first = await serve(root);
  await first.add('any', signIn('ann'));
  first.add('any', script('p', 'await new Promise(() => {})')).catch(() => undefined);
  await expect.poll(() => first.events('ask')).toHaveLength(2);
  first.child.kill('SIGKILL');
  await first.exited;
  const { add, events } = await startHost(root);
  expect((await events('answer')).at(-1)!.error!.status).toBe('MODULE_EXITED');
  expect((await add('inbox', OPEN_INBOX, 'new')).result).toBe('ann');
});

describe("the console's tools work for an agent", () => {
  test('schemas, the forecast, stubs and edits of its links', async () => {
    const { add, call, shown, run } = await start(
      {},
      {
        'account/meta/account.cmx': facet({ 'account.signIn': { user: 'User' }, 'account.who': {} }),
        'account/meta/entity_type.json': [{ name: 'User', schema: { type: 'string', minLength: 2 } }],
      },
    );
    const typed = (value: string) => ({
      action: 'account.signIn',
      parameters: { user: { type: 'User', value } },
    });
    expect(await run(`return ${asking(typed('a'))}.catch((error) => error.status)`, 't')).toBe(
      'TYPE_MISMATCH',
    );
    expect(await call('story.forecast', { story, name: 'any', intent: typed('ann') })).toMatchObject({
      ask: true,
      path: ACCOUNT,
      outcome: 'launched',
    });
    await add('inbox', OPEN_INBOX);
    await call('link.set', { story, path: ACCOUNT, name: 'user', own: true, value: 'bo' });
    expect(await shown()).toEqual(['Hello bo']);
    expect((await failureOf(call('module.stub', { module: 'account', story, stub: {} }))).message).toContain(
      'fresh profile',
    );
    await call('module.stub', { module: 'account', stub: { result: 'stubbed' } });
    expect((await add('inbox', OPEN_INBOX)).result).toBe('stubbed');
    await call('module.stub', { module: 'account', stub: null });
    expect((await add('inbox', OPEN_INBOX)).result).toBe('bo');
  });

  test('a breakpoint holds one ask and no other, and reload and the debugger reach the process', async () => {
    const { add, call, root, instance, rows } = await start({ modules: { account: { reload: true } } });
    await call('breakpoint.set', { breakpoint: { action: 'account.signIn' }, enabled: true });
    const held = add('any', signIn('typo'));
    expect((await add('any', { action: 'account.count' }, 't')).result).toBe(1);
    writeFiles(root, {
      'account/main.mjs': read(root, 'account/main.mjs').replace('.set(user)', '.set(user + "!")'),
    });
    await expect
      .poll(() => instance('agent:account'))
      .toMatchObject({ state: 'running', lives: { length: 2 } });
    const [{ seq }] = (await call('story.get', { story })).held;
    await call('breakpoint.continue', { story, seq, intent: signIn('ann') });
    expect((await held).result).toBe('ann!');

    const paused = await call('debugger.resend', { story, seq });
    expect((await call('story.get', { story })).paused).toEqual(ACCOUNT);
    await call('debugger.continue', { story, path: ACCOUNT });
    await expect
      .poll(async () => (await rows()).find((row) => row.seq === paused.seq))
      .toMatchObject({ label: 'asked', pending: false });
  });

  test('"new --agent" makes one, and Python asks and watches it', async () => {
    const root = workspaceWith({
      'py/meta/py.cmx': facet({ py: {} }, {}, 'main.py'),
      'py/main.py': `
from storyscope import Module
module = Module()
heard = []
module.agent("tally").link("count").watch(heard.append)

@module.on_intent
async def handle(intent):
    answer = await module.ask({"action": "com.example.tally", "parameters": {"text": {"value": "Ann"}}})
    return [answer, await module.agent("tally").link("count").get(), heard, module.data_folder.is_dir()]

module.run()`,
    });
    expect(cli(['new', 'tally', '--agent', '--python', '--workspace', root]).status).toBe(0);
    const { add, call } = await startHost(root);
    expect((await add('x', { action: 'py' })).result).toEqual([
      { greeting: 'Hello, Ann!', count: 1 },
      1,
      [null, 1],
      true,
    ]);
    for (const typescript of [false, true]) {
      const { action } = await call('module.create', { name: `more-${typescript}`, agent: true, typescript });
      expect(await add('any', { action, parameters: { text: { value: 'Bo' } } })).toMatchObject({
        path: [`agent:more-${typescript}`],
        result: { count: 1 },
      });
    }
  });
});
