import { describe, expect, test } from 'vitest';
import {
  cli,
  EXAMPLE,
  failureOf,
  isAlive,
  puppet,
  run,
  script,
  startHost,
  STRING,
} from '../../support/harness.js';

const files = {
  ...puppet('parent'),
  ...puppet('child', { pick: { script: STRING, source: 'list', picked: 'person', draft: 'note' } }),
  'child/meta/action_template': [
    { name: 'child.run' },
    { name: 'child.script', nouns: [{ name: 'script' }] },
    {
      name: 'pick',
      nouns: [
        { name: 'script' },
        { name: 'source' },
        { name: 'picked', direction: 'output' },
        { name: 'draft', direction: 'input/output' },
      ],
    },
  ],
};

/** A parent `p` with a child `p/c`. The child runs scripts on a tap, so that its links stay as they are. */
async function family() {
  const host = await startHost(files);
  const asParent = async (body: string) => (await host.add('p', script('parent', body))).result;
  const pick = (parameters: object) =>
    asParent(`await module.addModule('c', ${JSON.stringify({ action: 'pick', parameters })})`);
  await pick({
    script: { value: "await module.show([{ type: 'input', id: 'script', label: 'Script' }])" },
    source: { type: 'list', value: [1] },
    draft: { type: 'note', value: { text: 'a' } },
  });
  const asChild = async (value: string) =>
    (await host.call('view.tap', { story: 's', path: ['p', 'c'], id: 'script', value })).result;
  return { ...host, asParent, asChild, pick };
}

const caught = (call: string) => `return ${call}.then(() => 'fine', ({ status }) => status)`;
const watching = (link: string) =>
  `memory.seen = []; await new Promise((first) => ${link}.watch((value) => first(memory.seen.push(value ?? null))))`;

describe('links', () => {
  test('are one document for parent and child, with get, set and erase at a pointer', async () => {
    const { asParent, asChild } = await family();
    await asChild("await module.link('draft').set(['x'], { pointer: '/tags' })");
    await asParent("await module.child('c').link('draft').erase('/text')");
    expect(await asParent("return module.child('c').link('draft').get()")).toEqual({ tags: ['x'] });
    expect(await asChild("return module.link('draft').get('/tags/0')")).toBe('x');
  });

  test('a watcher gets the value at once, then changes by others; an unchanged write tells nobody', async () => {
    const { asParent, asChild, events } = await family();
    await asParent(watching("module.child('c').link('draft')"));
    await asChild(
      "const draft = module.link('draft'); await draft.set({ a: 1, b: 2 }); await draft.set({ b: 2, a: 1 })",
    );
    await asParent("await module.child('c').link('draft').set({ mine: true })");
    await asChild("await module.link('draft').erase()");
    expect(await asParent('return memory.seen')).toEqual([{ text: 'a' }, { a: 1, b: 2 }, null]);
    expect(await events('link')).toHaveLength(3);
  });

  test('reuse rewrites them', async () => {
    const { asChild, pick } = await family();
    await asChild(`await module.link('picked').set({ name: 'Fox' }); ${watching("module.link('source')")}`);
    await pick({ source: { type: 'list', value: [2] } });
    expect(await asChild("return [memory.seen, await module.link('picked').get()]")).toEqual([
      [[1], [2]],
      null,
    ]);
  });

  test.each([
    ["set({}, { type: 'place' })", ['place']],
    ["set({ '@type': 'place' })", ['place']],
    ["set('place', { pointer: '/@type' })", ['place']],
    ["set('a bare string')", [STRING]],
    ["setEntity(await module.createEntity(['place', 'city'], {}))", ['place', 'city']],
  ])('%s fails for the writer, and shows with the expected and actual type', async (write, actual) => {
    const { asChild, events } = await family();
    expect(await asChild(caught(`module.link('picked').${write}`))).toBe('TYPE_MISMATCH');
    expect(await events('link-refused')).toMatchObject([
      { path: ['p', 'c'], name: 'picked', expected: ['person'], actual },
    ]);
    expect(await events('link')).toEqual([]);
  });

  test("writing against the template's direction is refused, and shows", async () => {
    const { asParent, asChild, call } = await family();
    expect(await asChild(caught("module.link('source').set([])"))).toBe('UNAUTHORIZED');
    expect(await asParent(caught("module.child('c').link('picked').set({})"))).toBe('UNAUTHORIZED');
    expect(await asParent(caught("module.child('c').link('source').set([])"))).toBe('fine');
    expect(
      (await call('story.timeline', { story: 's', filter: { kind: 'link', outcome: 'failed' } })).total,
    ).toBe(2);
  });

  test('a bad pointer, name or reference is named, and changes nothing', async () => {
    const { call, events } = await family();
    const link = { story: 's', path: ['p', 'c'], name: 'draft' };
    for (const [params, message] of [
      [{ pointer: 'text', value: 1 }, /not a JSON pointer/],
      [{ pointer: '/text/x', value: 1 }, /a string, not an object/],
      [{ name: 'darft', value: 1 }, /Did you mean "draft"/],
      [{ entity: 'entity:9.9' }, /no entity of this story/],
      [{}, /either a "value" or an "entity"/],
    ] as const) {
      expect(await failureOf(call('link.set', { ...link, ...params }))).toMatchObject({
        status: 'INVALID_COMMAND',
        message: expect.stringMatching(message),
      });
    }
    expect(await events('link')).toEqual([]);
  });

  test('shared and own links, and entities, survive a restart and a resume', async () => {
    const first = await family();
    await first.asChild(
      "await module.ownLink('state').set({ n: 1 }); await module.link('picked').setEntity(await module.createEntity('person', { name: 'Fox' }))",
    );
    await first.host.close();
    const { call } = await startHost(first.root);
    await call('story.resume', { story: 's' });
    const link = { story: 's', path: ['p', 'c'] };
    expect(await call('link.get', { ...link, name: 'state', own: true })).toEqual({ value: { n: 1 } });
    expect((await call('story.links', { story: 's' })).entities).toMatchObject([
      { types: ['person'], data: { name: 'Fox' } },
    ]);
  });

  test('a module saves its own link as it stops; a module that replaces it does not inherit that', async () => {
    const { add, call } = await startHost(files);
    await add('x', script('parent', "memory.onStop = () => module.ownLink('state').set('saved')"));
    await call('story.stop', { story: 's' });
    const state = "return (await module.ownLink('state').get()) ?? 'nothing'";
    expect((await add('x', script('parent', state))).result).toBe('saved');
    expect((await add('x', script('child', state))).result).toBe('nothing');
  });

  test('looking back gives them as they were', async () => {
    const { asChild, call, events } = await family();
    for (const text of ['b', 'c']) await asChild(`await module.link('draft').set({ text: '${text}' })`);
    const [{ seq }] = await events('link');
    const textAt = async (at?: number) =>
      (await call('story.links', { story: 's', at })).links.find(({ name }) => name === 'draft')?.content
        .value;
    expect([await textAt(1), await textAt(seq - 1), await textAt(seq), await textAt()]).toEqual([
      undefined,
      { text: 'a' },
      { text: 'b' },
      { text: 'c' },
    ]);
  });
});

describe('entities', () => {
  test('offer their types to an intent, in their own story only', async () => {
    const { call, add } = await startHost(files);
    const { reference } = await call('entity.create', { story: 's', type: ['other', 'list'], data: [7] });
    await call('entity.create', { story: 'elsewhere', type: 'list', data: [] });
    const intent = {
      action: 'pick',
      parameters: {
        source: { entity: reference },
        script: { value: "return module.link('source').get('/0')" },
      },
    };
    expect((await add('x', intent)).result).toBe(7);
    expect((await failureOf(add('x', intent, 'elsewhere'))).status).toBe('INVALID_COMMAND');
  });

  test('inspecting an intent or a write gives its entities as they were then', async () => {
    const { add, call, events } = await startHost(puppet('a', { greet: { who: 'person' } }));
    const { reference } = await call('entity.create', { story: 's', type: 'person', data: 'Fox' });
    const edit = (data: string) => call('entity.set', { story: 's', reference, data });
    await add('x', { action: 'greet', parameters: { who: { entity: reference } } });
    await edit('Otter');
    await call('link.set', { story: 's', path: ['x'], name: 'kept', own: true, entity: reference });
    await edit('Heron');
    await failureOf(add('x', { action: 'greet', parameters: { who: { entity: 'none' } } }));
    const entitiesAt = async (kind: string) =>
      (await call('story.inspect', { story: 's', seq: (await events(kind))[0].seq })).entities;
    expect(await entitiesAt('intent')).toEqual([{ reference, types: ['person'], data: 'Fox' }]);
    expect(await entitiesAt('link')).toEqual([{ reference, types: ['person'], data: 'Otter' }]);
    expect(await entitiesAt('rejected')).toEqual([]);
  });

  test('an edit reaches the watchers of links that hold the entity', async () => {
    const { asParent, asChild, call } = await family();
    const reference = await asChild(
      "const made = await module.createEntity('person', 'Fox'); await module.link('picked').setEntity(made); return made",
    );
    await asParent(watching("module.child('c').link('picked')"));
    await call('entity.set', { story: 's', reference, data: 'Otter' });
    expect(await asParent('return memory.seen')).toEqual(['Fox', 'Otter']);
  });
});

describe('parents and children', () => {
  test('removal takes dependent children with it, and leaves the others', async () => {
    const { add, call, instances } = await startHost(files);
    await add(
      'p',
      script(
        'parent',
        "await module.addModule('tied', { action: 'child.run' }, { dependency: 'dependent' }); await module.addModule('free', { action: 'child.run' })",
      ),
    );
    await call('story.removeModule', { story: 's', path: ['p'] });
    expect((await instances()).map(({ lane, removed, pid }) => [lane, removed, isAlive(pid!)])).toEqual([
      ['p', true, false],
      ['p/tied', true, false],
      ['p/free', false, true],
    ]);
  });

  test('a parent watches and stops its child, and a child removes itself after answering', async () => {
    const { add } = await startHost(files);
    const asParent = async (body: string) => (await add('p', script('parent', body))).result;
    await asParent(
      `${watching("module.child('c')")}; await module.addModule('c', { action: 'child.run' }); await module.child('c').stop()`,
    );
    expect(
      await asParent(
        `return (await module.addModule('c', ${JSON.stringify(script('child', "module.removeSelf(); return 'bye'"))})).result`,
      ),
    ).toBe('bye');
    await expect
      .poll(() => asParent('return memory.seen'))
      .toEqual(['absent', 'starting', 'running', 'stopped', 'starting', 'running', 'stopped', 'absent']);
  });

  test('focus brings a surface forward', async () => {
    const { add, call } = await startHost(files);
    const shown = async () =>
      (await call('story.stage', { story: 's' })).surfaces
        .filter(({ frame }) => frame)
        .map(({ lane }) => lane);
    await add(
      'p',
      script('parent', "await module.addModule('c', { action: 'child.run' }, { arrangement: 'sequential' })"),
    );
    expect(await shown()).toEqual(['p/c']);
    await call('story.focus', { story: 's', path: ['p'] });
    expect(await shown()).toEqual(['p']);
  });
});

describe('views', () => {
  test.each([
    ["[{ type: 'html', text: '<b>' }]", /view\.0\.type/],
    ["[{ type: 'button', label: 'Go' }]", /view\.0\.id/],
    [
      "[{ type: 'button', id: 'a', label: '' }, { type: 'input', id: 'a', label: '' }]",
      /view\.1\.id: another block/,
    ],
  ])('the bad view %s is named, and the old one stays', async (view, message) => {
    const { add, call } = await startHost(files);
    await add('x', script('parent', "await module.show([{ type: 'text', text: 'old' }])"));
    expect(
      (await add('x', script('parent', `return module.show(${view}).catch(({ message }) => message)`)))
        .result,
    ).toMatch(message);
    expect((await call('story.stage', { story: 's' })).surfaces[0].view).toEqual([
      { type: 'text', text: 'old' },
    ]);
  });

  test('a tap on what is not there is refused', async () => {
    const { add, call, events } = await startHost(files);
    await add('x', run('parent'));
    expect((await failureOf(call('view.tap', { story: 's', path: ['x'], id: 'go' }))).message).toContain(
      'no control "go"',
    );
    expect(await events('tap')).toEqual([]);
  });
});

test('storyscope suggest prints intents that resolve', () => {
  const place = (name: string) => ({ value: { '@type': 'com.fuchsia.geolocation', name, lat: 1, lng: 2 } });
  const { status, json } = cli([
    'suggest',
    '--workspace',
    EXAMPLE,
    '--json',
    '--parameters',
    JSON.stringify({ a: place('Rome'), b: place('Oslo') }),
  ]);
  expect([status, json.suggestions.map(({ headline }) => headline)]).toEqual([
    0,
    ['Drive to Oslo', 'Drive to Rome', 'Walk to Oslo', 'Walk to Rome'],
  ]);
  expect(
    cli(['resolve', '--workspace', EXAMPLE, '--json', '--intent', JSON.stringify(json.suggestions[2].intent)])
      .json.candidates,
  ).toMatchObject([{ url: json.suggestions[2].url }]);
  expect(
    cli(['suggest', '--workspace', EXAMPLE, '--json', '--parameters', '{"a": {"value": 1}}']),
  ).toMatchObject({ status: 1, json: { status: 'INVALID_COMMAND' } });
});
