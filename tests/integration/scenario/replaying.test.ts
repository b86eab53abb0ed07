import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { runs } from '../../support/arbitraries.js';
import { cli, EXAMPLE, read, serve, startHost, workspaceWith, writeFiles } from '../../support/harness.js';
import { moves, playInExample } from '../../support/random-stories.js';
import { consoleFor, desk, failuresIn, suiteWith } from '../../support/scenarios.js';

function exampleCopy() {
  const root = workspaceWith({});
  cpSync(EXAMPLE, root, { recursive: true, filter: (path) => !/node_modules|\.storyscope/.test(path) });
  return root;
}

test('random stories in the example replay green', { timeout: 0 }, async () => {
  const { call, root } = await startHost(exampleCopy());
  let count = 0;
  await fc.assert(
    fc.asyncProperty(moves, async (played) => {
      const story = `random ${++count}`;
      await playInExample(call, story, played);
      const { file, notes } = await call('scenario.record', { story, name: story });
      await call('story.delete', { story });
      await call('scenario.run', { file });
      const run = () => call('scenario.get', { file });
      await expect.poll(async () => (await run()).state, { timeout: 120_000 }).toMatch(/passed|failed/);
      const failures = (await run()).steps.flatMap(({ failure }) => failure ?? []);
      expect([...notes, ...failures], read(root, file)).toEqual([]);
    }),
    { ...runs(8), endOnFailure: true },
  );
});

test.each([
  ['a changed heading', 'Restaurants nearby', 'No Restaurants nearby'],
  [
    'an added line',
    'if (notice) view',
    "view.push({ type: 'text', text: 'ERROR: undefined' });\n  if (notice) view",
  ],
])("the example's scenarios notice %s", (_, old, changed) => {
  const root = exampleCopy();
  const file = 'restaurants/bin/main.ts';
  writeFiles(root, { [file]: read(root, file).replace(old, changed) });
  expect(
    Object.values(failuresIn(root, '--grep', 'restaurants|recovery')).map((one) => one?.message),
  ).toEqual(Array(2).fill('list: the view is not as expected.'));
});

/** Plays a story with the desk, and saves it. */
async function recorded(acts: Record<string, string>, play: (story) => Promise<unknown>) {
  const host = await consoleFor(suiteWith(desk(acts)));
  const { call, file, add } = host;
  await play({
    send: async (action, word) =>
      (await add('x', { action, parameters: word && { word: { value: word } } })).result,
    tap: (id, value, path = ['x']) => call('view.tap', { story: 's', path, id, value }),
  });
  const { notes } = await call('scenario.record', { story: 's', name: 'a', file });
  return { ...host, notes, steps: () => parse(host.text()).steps };
}

test('a new id that a later step sends back is saved as a variable', async () => {
  const { steps, play, notes } = await recorded(
    {
      open: 'return { order: (memory.id = randomUUID()) }',
      say: "if (word !== memory.id) throw new Error('No such order'); await show(`Order ${word} is paid`)",
    },
    async ({ send }) => send('say', (await send('open')).order),
  );
  expect(steps()).toMatchObject([
    { expect: { result: { order: '${any as id}' } } },
    {
      add: { parameters: { word: { value: '${id}' } } },
      expect: { view: [{ text: 'Order ${id} is paid' }] },
    },
    { expect: { sound: true } },
  ]);
  expect([notes, (await play()).state]).toEqual([[], 'passed']);
});

test("a generated id or time in a label, an instance's name or a value is a wildcard, and a steady id is preferred", async () => {
  const { steps, play, text } = await recorded(
    {
      open: `memory.id = randomUUID();
        await show({ type: 'button', id: 'pay', label: 'Pay ' + memory.id }, 'At ' + new Date().toISOString());
        await module.addModule('order-' + memory.id, { action: 'list' });
        return { name: 'order-' + memory.id, at: Date.now() }`,
      list: `await show({ type: 'list', id: 'pay', items: [{ title: 'Ticket ' + randomUUID(), id: randomUUID() }] });
        return (await module.ownLink('made').set('by ' + randomUUID()), null)`,
      pay: "return 'paid'",
    },
    async ({ send, tap }) => {
      await send('open');
      await tap('pay');
    },
  );
  expect(text()).not.toMatch(/[\da-f]{8}-[\da-f]{4}|\d{4}-\d\d-\d\dT/);
  expect(steps()[1].tap).toEqual({ in: 'x', on: 'pay' });
  expect((await play()).steps.map(({ failure }) => failure)).toEqual([null, null, null]);
});

test.each([
  ['steady ids', "'a'", "'b'", { on: 'b' }],
  ['generated ids', 'randomUUID()', 'randomUUID()', { on: 'Soup', nth: 2 }],
])('of two items with one title and %s, the same is tapped', async (_, first, second, named) => {
  const { steps, play } = await recorded(
    {
      open: `memory.ids = [${first}, ${second}];
        await show({ type: 'list', id: 'choose', items: memory.ids.map((id) => ({ id, title: 'Soup' })) });
        return memory.ids`,
      choose: 'return memory.ids.indexOf(word)',
    },
    async ({ send, tap }) => tap('choose', (await send('open'))[1]),
  );
  expect(steps()[1]).toMatchObject({ tap: named, expect: { result: 1 } });
  expect((await play()).state).toBe('passed');
});

test('a replay turns what differs into wildcards, and leaves the rest exact', async () => {
  const { call, file, steps, play, notes } = await recorded(
    {
      open: `memory.code = 'K' + randomUUID().replaceAll('-', '').slice(0, 12) + '7';
        await show('Your code is ' + memory.code + ' today', 'Thank you');
        return { luck: Math.random(), code: memory.code, fixed: 1 }`,
      say: "if (word !== memory.code) throw new Error('Wrong code')",
    },
    async ({ send }) => send('say', (await send('open')).code),
  );
  expect(notes).toEqual([expect.stringContaining('may be made anew in each run')]);
  expect((await play()).state).toBe('failed');
  expect(await call('scenario.update', { file, accept: 'wildcards' })).toMatchObject({ failure: null });
  expect(steps()[0].expect).toMatchObject({
    result: { luck: '${any}', fixed: 1 },
    view: [{ text: expect.stringMatching(/^Your code is \$\{any.*\} today$/) }, { text: 'Thank you' }],
  });
  expect((await play()).state).toBe('passed');
});

test('record --replay says whether it replays', async () => {
  const root = suiteWith(
    desk({
      roll: 'return Math.random()',
      once: "const fs = await import('node:fs'); fs.writeFileSync('used', '', { flag: 'wx' })",
    }),
  );
  const { call } = await serve(root);
  const record = async (action: string) => {
    await call('story.addModule', { story: action, name: 'x', intent: { action } });
    return cli(['record', action, '--replay'], { cwd: root });
  };
  expect(await record('roll')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\+.*\$\{any\}.*It replays/s),
  });
  expect(await record('once')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/does not replay.*EEXIST/s),
  });
});
