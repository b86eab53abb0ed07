import { renameSync, rmSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { audit } from './audit.js';
import { expect, NAVIGATE, playTour, test } from './fixtures.js';

async function runCommand(page: Page, label: string) {
  await page.keyboard.press('ControlOrMeta+K');
  await expect(page.getByRole('dialog').getByLabel('Command', { exact: true })).toBeFocused();
  await page.keyboard.type(label);
  await expect(page.getByRole('dialog').getByRole('option').first()).toContainText(label);
  await page.keyboard.press('Enter');
}

test('axe finds nothing serious in the story view', async ({ desktop: { window } }) => {
  const { page, timeline, stage, composer } = window;
  await audit(page, 'the first run');
  await playTour(window);
  await composer.field('Action').fill('navigate');
  await audit(page, 'the list of actions');
  await page.getByRole('option', { name: 'com.fuchsia.navigate' }).click();
  await expect(composer.field('Action')).toHaveValue('com.fuchsia.navigate');
  await expect(composer.forecast).toContainText('Launches');
  await audit(page, 'the timeline and the composer');
  await stage.show();
  await page.getByRole('tab', { name: 'Problems' }).click();
  await audit(page, 'the Stage and the problems');
  await timeline.rows.filter({ hasText: 'refused' }).click();
  await expect(timeline.inspector.getByRole('region', { name: 'Instances then' })).toBeVisible();
  await audit(page, 'the inspector');
});

test('axe finds nothing serious in the editor and the scenarios', async ({ desktop: { window } }) => {
  const { page, index, editor } = window;
  await window.show('Manifests');
  await audit(page, 'the editor with no file');
  await index.choose('transit', 'Open manifest');
  await expect(editor.summary).toContainText('com.fuchsia.navigate');
  await editor.input.waitFor({ state: 'attached' });
  await audit(page, 'the editor');
  await window.show('Scenarios');
  await page.getByRole('list', { name: 'Scenarios' }).getByRole('button').first().click();
  await audit(page, 'a scenario');
  await runCommand(page, 'Run the scenario');
  await expect(page.getByRole('status', { name: 'State of the run' })).toContainText(/passed/i);
  await audit(page, 'a run');
});

test('axe finds nothing serious in menus and dialogs', async ({ desktop: { window } }) => {
  const { page, index } = window;
  const dialogs = {
    palette: () => page.keyboard.press('ControlOrMeta+K'),
    module: () => runCommand(page, 'New module'),
    story: () => runCommand(page, 'New story'),
    breakpoints: () => runCommand(page, 'Intent breakpoints'),
    stub: () => index.choose('maps', 'Stub…'),
    type: async () => {
      await index.root.getByRole('button', { name: 'By type' }).click();
      await index.root.getByTitle('com.fuchsia.geolocation').click();
    },
  };
  for (const [name, open] of Object.entries(dialogs)) {
    await open();
    await expect(page.getByRole('dialog')).toBeVisible();
    await audit(page, `the ${name} dialog`);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  }
  await audit(page, 'the index of types');
  await index.root.getByRole('button', { name: 'By type' }).click();
  await index.root.getByRole('button', { name: 'Actions for maps' }).click();
  await expect(page.getByRole('menu')).toBeVisible();
  await audit(page, 'a menu');
});

test('axe finds nothing serious in notices, coloured logs and the sizes of stories', async ({
  desktop: { window, workspace, client },
  sandbox,
}) => {
  const { page, logs } = window;
  const notices = page.getByRole('region', { name: 'Notices' });
  for (const story of ['stopped', 'running']) await client.addModule(story, 'x', NAVIGATE);
  await client.call('story.stop', { story: 'stopped' });
  const colors = [0, 1, 2, 3, 4, 5, 6, 7].map((color) => `\x1b[3${color}mcolour ${color}`);
  await client.call('story.note', { story: 'running', text: colors.join(' ') });
  await expect(logs).toContainText('colour 7');
  await runCommand(page, 'Free up space');
  await expect(page.getByRole('list', { name: 'Stories by size' })).toBeVisible();
  await audit(page, 'the sizes of stories');
  await page.keyboard.press('Escape');

  rmSync(sandbox.state, { recursive: true });
  await expect(notices).toContainText('restored');
  await audit(page, 'a warning and coloured logs');
  renameSync(workspace, `${workspace}-moved`);
  await expect(notices).toContainText('has been moved');
  await audit(page, 'an error');
  renameSync(`${workspace}-moved`, workspace);
});

test('the restaurant story plays by keyboard alone', async ({ desktop: { window } }) => {
  const { page, composer, stage, timeline } = window;
  const { keyboard } = page;
  const tabTo = async (target: Locator) => {
    for (let presses = 0; presses < 120; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press('Tab');
    }
    await expect(target).toBeFocused();
  };

  await keyboard.press('ControlOrMeta+I');
  await expect(composer.field('Action')).toBeFocused();
  await keyboard.type('browse');
  await expect(page.getByRole('option', { name: 'com.example.restaurants.browse' })).toBeVisible();
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await tabTo(composer.field('Name'));
  await keyboard.press('ControlOrMeta+A');
  await keyboard.type('list');
  await expect(composer.forecast).toContainText('Launches restaurants as “list”');
  await keyboard.press('ControlOrMeta+Enter');
  await expect(composer.answer).toContainText('Noodle Harbor');

  await runCommand(page, 'Show the Stage and the timeline');
  for (const [label, shown] of [
    ['Saffron Garden', 'To Saffron'],
    ['Noodle Harbor', 'To Noodle'],
    ['Walk', 'walking'],
  ]) {
    await tabTo(stage.surface('list').getByRole('button', { name: new RegExp(`^${label}`) }));
    await keyboard.press('Enter');
    await expect(stage.surface('list/directions')).toContainText(shown);
  }

  await runCommand(page, 'Show the timeline');
  await expect(timeline.intentsTo('list/directions')).toHaveText([/launched/, /reused ×2/, /replaced/]);
  await keyboard.press('ControlOrMeta+J');
  await keyboard.press('Home');
  await expect(timeline.inspector).toContainText('com.example.restaurants.browse');
});
