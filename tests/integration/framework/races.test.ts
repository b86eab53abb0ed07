import { describe, expect, test } from 'vitest';
import { cli, puppet, script, serve, startHost, STRING, workspaceWith } from '../../support/harness.js';
import { python, pythonScript } from '../../support/python.js';

const show = (text: string) => `await module.show([{ type: 'text', text: '${text}' }]);`;
/** The slow handler goes on when the quick one has ended, whatever the machine's speed. */
const WAIT = 'await new Promise((go) => (memory.go = go));';
const GO = 'setTimeout(memory.go);';

const MENU = {
  ...puppet('a'),
  'menu/meta/module.json': { binary: 'main.mjs', action: 'menu', parameters: [] },
  'menu/main.mjs': `import { startModule } from 'storyscope/sdk';
    const buttons = ['Cake', 'Tea'].map((label) => ({ type: 'button', id: label, label }));
    let go;
    startModule({
      onIntent: (_, module) => module.show(buttons),
      async onTap({ id }, module) {
        if (id === 'Cake') await new Promise((resolve) => (go = resolve));
        if (!process.env.CHILD) await module.show([...buttons, { type: 'text', text: id }]);
        else await module.addModule('detail', { action: 'a.script', parameters: { script: { value: \`${show('${id}')}\` } } });
        if (id === 'Tea') setTimeout(() => go?.());
      },
    });`,
};

async function racesOf({ call }) {
  const { rows } = await call('story.timeline', { story: 's' });
  return rows.flatMap(({ race, title, lane }) => (race ? [`${lane} ${title}: ${race.message}`] : []));
}

async function tapCakeThenTea(host, before: string[] = []) {
  const tap = (id: string) => host.call('view.tap', { story: 's', path: ['m'], id });
  await host.add('m', { action: 'menu' });
  for (const id of before) await tap(id);
  await Promise.all([tap('Cake'), tap('Tea')]);
}

describe('Cake, which is slow, and then Tea', () => {
  const RACES = [
    'm Tea: Its answer overtook that of an earlier tap',
    "m view: Cake's handler overwrote Tea's view",
  ];

  test('is said on the timeline, found by a filter, and printed', async () => {
    const host = await serve(workspaceWith(MENU));
    await tapCakeThenTea(host);
    expect(await racesOf(host)).toEqual(RACES);
    expect((await host.call('story.timeline', { story: 's', filter: { outcome: 'raced' } })).total).toBe(2);
    expect(cli(['timeline', 's', '-w', host.root]).stdout).toContain("Cake's handler overwrote Tea's view");
  });

  test("is a race even if Tea's view was there already", async () => {
    const host = await startHost(MENU);
    await tapCakeThenTea(host, ['Tea']);
    expect(await racesOf(host)).toEqual(RACES);
  });

  test("is a race where a child shows each, though the child got Cake's intent last", async () => {
    const host = await startHost({
      ...MENU,
      'storyscope.json': { modules: { menu: { env: { CHILD: '1' } } } },
    });
    await tapCakeThenTea(host);
    expect(await racesOf(host)).toContain("m/detail view: Cake's handler overwrote Tea's view");
  });

  test('has spans that cross the page, wherever that begins', async () => {
    const host = await startHost(MENU);
    await tapCakeThenTea(host);
    const [cake, tea] = await host.events('tap');
    const answerTo = async ({ seq }) =>
      (await host.events('result')).find((one) => one['settles'] === seq)!.seq;
    expect((await host.call('story.timeline', { story: 's', offset: 2, limit: 1 })).spans).toEqual([
      { lane: 'm', from: cake.seq, to: await answerTo(cake), failed: false },
      { lane: 'm', from: tea.seq, to: await answerTo(tea), failed: false },
    ]);
  });
});

async function overlap(slow: string, quick: string, parameters = {}) {
  const host = await startHost(puppet('a', { 'a.item': { script: STRING, item: 'Item' } }));
  const send = (body: string) => {
    const intent = script('a', body);
    return host.add(
      'x',
      'item' in parameters
        ? { action: 'a.item', parameters: { ...intent.parameters, ...parameters } }
        : intent,
    );
  };
  await Promise.all([send(`${WAIT} ${slow}`), send(`${quick} ${GO}`)]);
  return (await racesOf(host)).filter((race) => race.includes('overwrote')).length;
}

const set = (value: number, pointer = '') =>
  `await module.ownLink('l').set(${value}, { pointer: '${pointer}' });`;

test.each([
  ['the same link', set(1), set(2), 1],
  ['the whole of a link whose part was written', set(1), set(2, '/a'), 1],
  ['another part of it', set(1, '/ab'), set(2, '/a'), 0],
  ['the end of a list', set(1, '/-'), set(2, '/-'), 0],
  ['the same value', set(1), set(1), 0],
  ['another link', "await module.ownLink('other').set(1)", set(2), 0],
])('an older handler that writes %s overwrites as often as it should', async (_, slow, quick, count) => {
  expect(await overlap(slow, quick)).toBe(count);
});

test("an older handler overwrites a newer intent's parameter, but not its empty slot", async () => {
  const write = "await module.link('item').set(1)";
  expect(await overlap(write, '', { item: { type: 'Item', value: 2 } })).toBe(1);
  expect(await overlap(write, '', { item: { type: 'Item' } })).toBe(0);
});

test('a race in Python is seen too', async () => {
  const host = await startHost(python);
  const shows = (text: string) => `await module.show([{"type": "text", "text": "${text}"}])`;
  await Promise.all([
    host.add('p', pythonScript(`memory["go"] = asyncio.Event()\nawait memory["go"].wait()\n${shows('old')}`)),
    host.add('p', pythonScript(`${shows('new')}\nmemory["go"].set()`)),
  ]);
  expect((await racesOf(host)).join()).toContain('overwrote');
});

test('work in order is no race: a parent after its child, a restart, or a tap within an intent', async () => {
  const host = await startHost(puppet('a'));
  const child = JSON.stringify(script('a', "await module.link('script').set('1')"));
  await host.add(
    'x',
    script(
      'a',
      `${show('one')} await module.addModule('c', ${child}); await module.child('c').link('script').set('2')`,
    ),
  );
  await host.add('x', script('a', show('two')));
  await host.call('story.restartModule', { story: 's', path: ['x'] });
  const picking = host.add(
    'y',
    script('a', `void module.show([{ type: 'input', id: 'in', label: 'In' }]); ${WAIT}`),
  );
  await expect.poll(async () => (await host.events('view')).length).toBe(4);
  await host.call('view.tap', { story: 's', path: ['y'], id: 'in', value: GO });
  await picking;
  expect(await racesOf(host)).toEqual([]);
});

test('a write after the answer can lose a race, but a clock that goes on ticking does not', async () => {
  const host = await startHost(puppet('a'));
  await host.add(
    'x',
    script(
      'a',
      `(async () => { for (let n = 0; ; n++) { ${WAIT} await module.show([{ type: 'text', text: 'tick ' + n }]); } })()`,
    ),
  );
  for (const round of [1, 2, 3]) {
    await host.add('x', script('a', `${show(`new ${round}`)} ${GO}`));
    await expect.poll(async () => (await host.events('view')).length).toBe(2 * round);
  }
  expect(await racesOf(host)).toHaveLength(1);
});
