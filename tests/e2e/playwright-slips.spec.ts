// The mistakes that the author of a first test makes are named at once.
import { EXAMPLE, expect, puppet, script, test, writeFiles } from './fixtures.js';
import { createProject, errorOf, runProject } from './nested-project.js';

const SLIPS = `import { expect, test } from 'storyscope/playwright';
test('host first', async ({ host, desktop }) => {});
test('desktop first', async ({ desktop, host }) => {});
test('no await', async ({ host }) => {
  await host.story('s').add('list', { action: 'com.example.restaurants.browse' });
  expect(host.story('s').instance('list')).toShowText('Nope');
});
test('no such text', ({ desktop }) => desktop.window.page.getByText('Nope').click());`;

test('two hosts, a missing await and a missing element each fail with their cause', async ({ sandbox }) => {
  test.slow();
  const config = { use: { workspace: EXAMPLE, actionTimeout: 700 } };
  const results = await runProject(createProject(sandbox.userData, config, { 'slips.spec.mjs': SLIPS }));
  expect(Object.entries(results).map(([title, [result]]) => [title, errorOf(result)])).toEqual([
    ['host first', expect.stringContaining('either "desktop", or "host"')],
    ['desktop first', expect.stringContaining('either "desktop", or "host"')],
    ['no await', expect.stringContaining('may lack an await')],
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
