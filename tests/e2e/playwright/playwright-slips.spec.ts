// The mistakes that the author of a first test makes are named at once.
import { pageBlock, pageModule, showing } from '../../support/pages.js';
import { expect, moduleFiles, puppet, run, script, test, writeFiles } from '../fixtures.js';
import { createProject, errorOf, runProject } from '../nested-project.js';

const BROKEN_VALUES = `import { expect, test } from 'storyscope/playwright';
test('host first', async ({ host, desktop }) => {});
test('desktop first', async ({ desktop, host }) => {});
test('no await', async ({ host }) => {
  await host.story('s').add('list', { action: 'com.example.restaurants.browse' });
  expect(host.story('s').instance('list')).toShowText('Nope');
});
test('a child threw', async ({ host }) => {
  const script = "await module.addModule('child', { action: 'b.run' }).catch(() => null); await module.show([])";
  await host.story('s').add('x', { action: 'a.script', parameters: { script: { value: script } } });
  await expect(host.story('s').instance('x')).toShowText('X wins', { timeout: 1 });
});
test('no such text', ({ desktop }) => desktop.window.page.getByText('Nope').click());`;

const THROWS_AT_LINE_3 = moduleFiles(
  'b',
  { 'b.run': {} },
  "import { startModule } from 'storyscope/sdk';\nstartModule({ onIntent() {\n  null.x;\n} });",
);

test('two hosts, a missing await, a throw and a missing element each fail with their cause', async ({
  sandbox,
}) => {
  test.slow();
  writeFiles(sandbox.workspace, { ...puppet('a'), ...THROWS_AT_LINE_3 });
  const config = { use: { workspace: sandbox.workspace, actionTimeout: 700 } };
  const results = await runProject(
    createProject(sandbox.userData, config, { 'slips.spec.mjs': BROKEN_VALUES }),
  );
  expect(Object.entries(results).map(([title, [result]]) => [title, errorOf(result)])).toEqual([
    ['host first', expect.stringContaining('either "desktop", or "host"')],
    ['desktop first', expect.stringContaining('either "desktop", or "host"')],
    ['no await', expect.stringContaining('may lack an await')],
    [
      'a child threw',
      expect.stringMatching(
        /X wins[^]*Faults in the story "s":\n {2}x\/child threw at b\/main.mjs:3: TypeError/,
      ),
    ],
    ['no such text', expect.stringContaining('Timeout 700ms exceeded')],
  ]);
});

test('a tap shows the Stage, and takes a whole label before one that starts with it', async ({
  desktop: { window, client, workspace },
}) => {
  writeFiles(workspace, puppet('a'));
  await expect(window.index.module('a')).toBeVisible();
  const items = ['teacake', 'tea', 'coffee beans'].map((title, index) => ({
    title,
    subtitle: 'tea',
    id: `return ${index}`,
  }));
  await client.addModule(
    's',
    'x',
    script('a', `await module.show([{ type: 'list', id: 'menu', items: ${JSON.stringify(items)} }])`),
  );
  await window.page.getByRole('tab', { name: 'Timeline' }).click();
  await window.stage.tap('x', 'tea');
  await window.stage.tap('x', 'coffee');
  const taps = async () =>
    (await client.events('s')).flatMap((event) => (event.kind === 'tap' ? event.label : []));
  await expect.poll(taps).toEqual(['tea', 'coffee beans']);
});

test('an intent that the form cannot hold is composed as text, and its fault is shown', async ({
  desktop: { window },
}) => {
  await window.composer.compose({ action: 'a', parameters: { item: 'tea' } } as never, { name: 'x' });
  await expect(window.composer.root).toContainText('expected {type, value}');
});

test("a handler's throw is given its line by an action, a matcher and a step, and a child's its own", async ({
  host,
}) => {
  writeFiles(host.workspace, { ...puppet('a'), ...THROWS_AT_LINE_3 });
  await expect
    .poll(async () => (await host.client.call('index.list', {})).entries.map(({ name }) => name))
    .toEqual(expect.arrayContaining(['a', 'b']));
  const story = host.story('s');
  const place = 'b/main.mjs:3';
  const passingOn = script('a', "await module.addModule('child', { action: 'b.run' })");
  for (const intent of [run('b'), passingOn]) {
    const error = await story.add('x', intent).catch((thrown) => thrown);
    expect([error.message, error.cause.message]).toEqual([
      expect.stringMatching(/'x'\)$/),
      `Thrown at ${place}`,
    ]);
    const x = story.instance('x');
    await expect(expect(x).toHaveResult(1, { timeout: 1 })).rejects.toThrow(place);
    await expect(expect(x).not.toHaveFailed({ timeout: 1 })).rejects.toThrow(place);
    await expect(story.step({ add: { name: 'x', ...intent } })).rejects.toThrow(place);
  }
});

test('text and taps that can only be within a page are said to be, and a wrong story lists the others', async ({
  host,
}) => {
  writeFiles(host.workspace, pageModule('aa'));
  await expect
    .poll(async () => (await host.client.call('index.list', {})).entries.map(({ name }) => name))
    .toContain('aa');
  const story = host.story('s');
  await story.add('x', showing('aa', pageBlock('Ada')));
  const x = story.instance('x');
  for (const claim of [expect(x), expect(x).not])
    await expect(claim.toShowText('Ada', { timeout: 1 })).rejects.toThrow('Text within its page is not read');
  await expect(story.step({ tap: { in: 'x', on: 'Choose' }, timeoutMs: 1 })).rejects.toThrow(
    'within its page "main", set "drawPages: true"',
  );
  await expect(expect(host.story('other').instance('x')).not.toBeRunning()).rejects.toThrow(
    'The stories are:\n  "s"',
  );
});
