// Nothing typed is lost by looking elsewhere.
import { launchHost } from 'storyscope/playwright';
import { expect, NAVIGATE, playTour, puppet, run, script, test, writeFiles } from './fixtures.js';

const checks = (name: string) => `version: 1
name: ${name}
steps:
  - add: { name: list, action: com.example.restaurants.browse }
  - check: The first thing
  - check: The second thing
`;
const showInput = (value: string) =>
  script(
    'a',
    `await module.show([{type: 'text', text: 'Now ${value}'}, {type: 'input', id: 'code', label: 'Code', value: '${value}'}])`,
  );

test("a manual check's note outlasts a look elsewhere and the run's end, and belongs to that check", async ({
  desktop: { window, workspace },
}) => {
  const { page, timeline } = window;
  writeFiles(workspace, { 'one.scenario.yaml': checks('Walk one'), 'two.scenario.yaml': checks('Walk two') });
  const panel = page.getByRole('region', { name: 'Scenario', exact: true });
  const note = panel.getByRole('textbox', { name: 'Note' });
  const press = (name: string) => panel.getByRole('button', { name, exact: true }).click();
  const open = async (name: string) => {
    await page.getByRole('list', { name: 'Scenarios' }).getByRole('button', { name }).click();
    await expect(panel.getByRole('heading', { level: 2 })).toHaveText(name);
  };
  await window.show('Scenarios');
  await open('Walk one');
  await press('Run');
  await note.fill('It flickered');
  await timeline.rows.first().click();
  await page.getByRole('tab', { name: 'Steps' }).click();
  await expect(note).toHaveValue('It flickered');

  await window.show('Manifests');
  await window.show('Scenarios');
  await open('Walk two');
  await press('Run');
  await expect(note).toHaveValue('');
  await open('Walk one');
  await expect(note).toHaveValue('It flickered');

  await press('Pass');
  await expect(panel.getByRole('listitem').nth(1)).toContainText('It flickered');
  await expect(panel.getByRole('listitem').nth(2).getByRole('textbox')).toHaveValue('');
  await press('Restart');
  await panel.getByRole('listitem').nth(1).getByRole('textbox').fill('Of the second run');
  await press('Stop the run');
  await expect(panel.getByRole('button', { name: 'Skip', exact: true })).toHaveCount(0);
  await expect(note).toHaveValue('Of the second run');
});

test('a Stage input keeps its text until the module has taken it', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, stage, timeline, index } = window;
  writeFiles(workspace, puppet('a'));
  await expect(index.module('a')).toBeVisible();
  await client.addModule('s', 'x', showInput('first'));
  await stage.show();
  const input = stage.surface('x').getByRole('textbox', { name: 'Code' });
  await input.fill('throw 1');

  await client.addModule('newer', 'x', showInput('other'));
  await client.addModule('s', 'x', showInput('second'));
  await expect(stage.surface('x')).toContainText('Now second');
  await expect(input).toHaveValue('throw 1');
  await expect(input).toBeFocused();

  await timeline.rows.first().click();
  await expect(input).toHaveValue('first');
  await page.getByRole('button', { name: 'Back to now' }).click();
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await stage.show();
  await window.show('Manifests');
  await window.selectStory('newer');
  await expect(input).toHaveValue('other');
  await window.selectStory('s');
  await expect(input).toHaveValue('throw 1');

  await input.press('Enter');
  await expect(page.getByRole('region', { name: 'Messages' }).getByRole('alert')).toBeVisible();
  await expect(input).toHaveValue('throw 1');
  await stage.type('x', 'Code', 'return 1');
  await expect(input).toHaveValue('second');

  await input.fill('of a deleted story');
  await client.call('story.delete', { story: 's' });
  await expect(input).toHaveValue('other');
  await client.addModule('s', 'x', showInput('anew'));
  await expect(input).toHaveValue('anew');
});

test('a reconnection wipes neither a Stage input nor a dialog', async ({ host, browserConsole, sandbox }) => {
  const { page, stage, index } = browserConsole;
  writeFiles(host.workspace, puppet('a'));
  await expect(index.module('a')).toBeVisible();
  await host.client.addModule('s', 'x', showInput('first'));
  await stage.show();
  const input = stage.surface('x').getByRole('textbox', { name: 'Code' });
  const result = page.getByRole('dialog').getByRole('textbox', { name: 'Result' });
  await input.fill('typed');
  await index.choose('maps', 'Stub…');
  await result.fill('[1');
  await host.close();
  await expect(page.getByText('not answering')).toBeVisible();
  const again = await launchHost(sandbox, Number(new URL(host.consoleUrl).port));
  try {
    await again.client.addModule('s', 'x', showInput('second'));
    await expect(page.getByText('Now second', { exact: true })).toBeVisible();
    await expect(result).toHaveValue('[1');
    await page.keyboard.press('Escape');
    await expect(input).toHaveValue('typed');
  } finally {
    await again.close();
  }
});

test('filters outlast another tab, another story and a jump to an event', async ({
  desktop: { window, client },
}) => {
  const { page, timeline } = window;
  const filter = (name: string) => page.getByRole('searchbox', { name });
  await playTour(window);
  await page.getByRole('tab', { name: 'Problems' }).click();
  await filter('Filter problems').fill('manifest');
  await page.getByRole('tab', { name: 'Logs' }).click();
  await filter('Filter logs').fill('Trip');
  await page.getByRole('tab', { name: 'Problems' }).click();
  await expect(filter('Filter problems')).toHaveValue('manifest');

  await timeline.filter('navigate');
  await client.addModule('other', 'x', NAVIGATE);
  await window.selectStory('other');
  await expect(filter('Filter the timeline')).toHaveValue('');
  await window.selectStory('dinner');
  await expect(filter('Filter the timeline')).toHaveValue('navigate');

  await timeline.lane('list/directions').click();
  await timeline.inspector.getByRole('button', { name: /^event \d+$/ }).click();
  await timeline.inspector.getByRole('button', { name: 'Logs' }).click();
  await expect(filter('Filter the timeline')).toHaveValue('navigate');
  await expect(filter('Filter logs')).toHaveValue('');
  await page.getByRole('button', { name: 'Show latest' }).click();
  await expect(filter('Filter logs')).toHaveValue('Trip');

  await timeline.inspector.getByRole('button', { name: /^event \d+$/ }).click();
  await expect(page.getByText('Cleared the filter "navigate", which hid that event.')).toBeVisible();
});

test('a click outside closes a dialog only while nothing is typed in it', async ({ desktop: { window } }) => {
  const { page, index } = window;
  const dialog = page.getByRole('dialog');
  const result = dialog.getByRole('textbox', { name: 'Result' });
  await index.choose('maps', 'Stub…');
  await result.click();
  await page.mouse.click(20, 500);
  await expect(dialog).toBeHidden();

  await index.choose('maps', 'Stub…');
  await result.fill('[1');
  await page.mouse.click(20, 500);
  await page.keyboard.type(']');
  await expect(result).toHaveValue('[1]');
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
});

test('what another intent displaces from the composer is kept under History', async ({
  desktop: { window, workspace, client },
}) => {
  const { page, composer, timeline, index } = window;
  const restore = async (name: string) => {
    await composer.root.getByRole('button', { name: 'History' }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  writeFiles(workspace, puppet('a'));
  await expect(index.module('a')).toBeVisible();
  await client.addModule('s', 'x', run('a'));
  await composer.compose(NAVIGATE, { name: 'trip' });
  await composer.value('end').fill('{"half": ');
  await timeline.rows.first().click();
  await page.getByRole('button', { name: 'Edit and resend' }).click();
  await expect(composer.field('Action')).toHaveValue('a.run');
  await page.reload();
  await expect(composer.field('Action')).toHaveValue('a.run');
  await restore('Draft: navigate');
  await expect(composer.value('end')).toHaveValue('{"half": ');
  await expect(composer.field('Name')).toHaveValue('trip');

  await composer.field('Action').fill('a.script');
  await expect(composer.value('script')).toBeVisible();
  await restore('Draft: navigate');
  await expect(composer.field('Action')).toHaveValue(NAVIGATE.action);

  const raw = composer.root.getByRole('button', { name: 'Raw JSON' });
  const included = composer.root.getByRole('checkbox', { name: 'Send end' });
  await included.uncheck();
  await raw.click();
  await raw.click();
  await included.check();
  await expect(composer.value('end')).toHaveValue('{"half": ');
});
