import { pathToFileURL } from 'node:url';
import { launchDesktop } from 'storyscope/playwright';
import { expect, puppet, read, script, test, writeFiles } from '../fixtures.js';
import { panelOf, savingTo } from '../scenario-panel.js';

const SOURCE = 'restaurants/bin/main.ts';
const RUNS = { timeout: 60_000 };

test("QA's whole day takes clicks, and no YAML", async ({ desktop, sandbox, page: browser }, testInfo) => {
  test.slow();
  const { page, index, composer, stage, timeline } = desktop.window;
  const panel = panelOf(desktop);
  const mine = panel.rows.filter({ hasText: 'Dinner for two' });

  await test.step('record, and replay', async () => {
    await index.module('restaurants').getByRole('button').first().click();
    await composer.field('Name').fill('list');
    await composer.send();
    await stage.show();
    for (const restaurant of ['Saffron Garden', 'Noodle Harbor']) {
      await stage.tap('list', restaurant);
      await expect(stage.surface('list/directions')).toContainText(`To ${restaurant}`);
      await expect(timeline.rows.filter({ hasText: 'waiting…' })).toHaveCount(0);
    }
    await page.getByRole('button', { name: 'Save as scenario' }).click();
    await panel.confirm('Save', 'Dinner for two');
    await page.getByRole('button', { name: 'Replay it now' }).click();
    await expect(panel.state).toHaveText('passed', RUNS);
  });

  await test.step('add an assertion and a check', async () => {
    await panel.lookAt(2);
    await expect(page.getByText('Looking back at step 2')).toBeVisible();
    await stage
      .surface('list/directions')
      .getByRole('button', { name: 'To Saffron Garden', exact: true })
      .click();
    await panel.confirm('Expect');
    await expect(panel.steps.nth(1)).toContainText('list/directions shows the line “To Saffron Garden”');
    await panel.choose(3, 'Add a manual check');
    await panel.confirm('Add', 'The map moved to the harbour.');
    await expect(panel.steps.nth(3)).toContainText('The map moved to the harbour.');
    await expect(mine).toContainText('out of date');
    await expect(panel.results).toHaveText('1 out of date, 3 not run');
  });

  await test.step('run all, and judge the check', async () => {
    await panel.sidebar.getByRole('button', { name: 'Run all' }).click();
    await expect(panel.sidebar.getByRole('progressbar')).toBeVisible();
    await expect(panel.sidebar.getByRole('progressbar')).toBeHidden(RUNS);
    await expect(panel.results).toHaveText('4 passed, 2 checks skipped');
    await panel.press('Judge it now');
    await expect(stage.surface('list/directions')).toContainText('To Noodle Harbor');
    await panel.root.getByRole('textbox', { name: 'Note' }).fill('Smooth');
    await panel.press('Pass');
    await expect(panel.state).toHaveText('passed');
  });

  await test.step('in a saved report, an edited scenario is out of date', async () => {
    const report = testInfo.outputPath('edited.html');
    await panel.choose('scenario', 'Edit tags…');
    await panel.confirm('Save', 'smoke');
    await expect(mine).toContainText('out of date');
    await savingTo(desktop, report, () => panel.sidebar.getByRole('button', { name: /report/ }).click());
    expect(read(report)).toContain('3 passed, 0 failed, 1 out of date');
    expect(read(report).match(/Run on \d{4}-/g)).toHaveLength(4);
    await panel.press('Undo');
    await expect(mine).not.toContainText('out of date');
  });

  await test.step('a module changes, and the failure marks just that', async () => {
    writeFiles(desktop.workspace, {
      [SOURCE]: read(desktop.workspace, SOURCE).replace('Restaurants nearby', 'No Restaurants nearby'),
    });
    await mine.getByRole('checkbox').check();
    await panel.sidebar.getByRole('button', { name: 'Run 1' }).click();
    await expect(panel.state).toHaveText('failed', RUNS);
    const differences = panel.steps.first().getByRole('group', { name: 'Differences' });
    await expect(differences.getByRole('deletion')).toHaveText('Expected Restaurants nearby');
    await expect(differences.getByRole('insertion').locator('.changed')).toHaveText('No');
    await expect(panel.root).toContainText(/Failing since \d\d:\d\d, after a change to the modules/);
  });

  await test.step('accept it, once for all three steps', async () => {
    await panel.press('Accept');
    await expect(panel.state).toHaveText('passed, 1 manual check skipped', RUNS);
    const file = read(desktop.workspace, 'scenarios/dinner-for-two.scenario.yaml');
    expect(file.match(/heading: No Restaurants nearby/g)).toHaveLength(3);
    expect(file).toContain('line: To Saffron Garden');
  });

  await desktop.close();
  const again = await launchDesktop(sandbox);
  try {
    const later = panelOf(again);
    await test.step('after a restart, the history is there', async () => {
      await later.open('Dinner for two');
      await later.root.getByText('History').click();
      const runs = later.root.getByRole('list', { name: 'History' }).getByRole('button');
      await expect(runs).toHaveText([/scenario changed/, /modules changed/, /scenario changed/, /passed$/]);
      await runs.nth(1).click();
      await expect(later.steps.first()).toContainText('No Restaurants nearby');
      await expect(later.state).toHaveText('failed');
      await runs.nth(2).click();
      await expect(later.steps.nth(3)).toContainText('Smooth');
      await later.press('Back to the latest');
    });

    await test.step('save the report', async () => {
      const report = testInfo.outputPath('report.html');
      await savingTo(again, report, () => later.sidebar.getByRole('button', { name: /report/ }).click());
      await browser.goto(pathToFileURL(report).href);
      await expect(browser.getByRole('link', { name: 'Dinner for two' })).toBeVisible();
      await expect(browser.getByRole('link', { name: 'Directions are reused by name' })).toBeVisible();
      await expect(browser.getByRole('main')).toContainText('No Restaurants nearby');
    });
    expect(again.window.errors).toEqual([]);
  } finally {
    await again.close();
  }
});

test('a replay names each value that it has turned into a wildcard', async ({ desktop }) => {
  const { window, client, workspace } = desktop;
  writeFiles(workspace, puppet('a'));
  await expect(window.index.module('a')).toBeVisible();
  const varying = `const minutes = Math.floor(Math.random() * 1e8);
    await module.show([{ type: 'fields', fields: { Time: minutes + ' min' } }]);
    return { trip: { to: 'Casa', minutes } };`;
  await client.addModule('s', 'x', script('a', varying));
  await window.page.getByRole('button', { name: 'Save as scenario' }).click();
  await panelOf(desktop).confirm('Save', 'Trip');
  await window.page.getByRole('button', { name: 'Replay it now' }).click();
  await expect(window.page.getByRole('region', { name: 'Messages' })).toContainText(
    /that is a bug: undo this\.\s+minutes: \$\{any\} · field: Time: \$\{any\} min/,
    RUNS,
  );
});
