import { spawnSync } from 'node:child_process';
import { rmSync, truncateSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import {
  CLI,
  EXAMPLE,
  expect,
  isAlive,
  playTour,
  puppet,
  read,
  script,
  test,
  writeFiles,
} from '../fixtures.js';
import { attached, createProject, runProject } from '../nested-project.js';
import { answerSaveDialog, panelOf, savingTo } from '../scenario-panel.js';

test('a story recorded in the window replays headless, and the right step fails when a module changes', async ({
  desktop,
}) => {
  const { page, composer, stage, timeline } = desktop.window;
  await composer.compose({ action: 'com.example.restaurants.browse' }, { name: 'list' });
  await composer.send();
  await stage.show();
  for (const [label, shown] of [
    ['Saffron Garden', 'To Saffron'],
    ['Noodle Harbor', 'To Noodle'],
    ['Walk', 'walking'],
  ]) {
    await stage.tap('list', label);
    await expect(stage.surface('list/directions')).toContainText(shown);
    await expect(timeline.rows.filter({ hasText: 'waiting…' })).toHaveCount(0);
  }
  await page.getByRole('button', { name: 'Save as scenario' }).click();
  await page.getByRole('textbox', { name: 'Scenario name' }).fill('Walk to noodles');
  await page.keyboard.press('Enter');
  const panel = panelOf(desktop);
  await expect(panel.steps).toHaveText([/Add list/, /Saffron/, /Noodle/, /Walk/, /No crash/]);

  const replay = () =>
    JSON.parse(
      spawnSync(process.execPath, [CLI, 'test', '--json', '--timeout', '3000', '--grep', 'noodles'], {
        cwd: desktop.workspace,
        encoding: 'utf8',
      }).stdout,
    ).scenarios[0];
  expect(replay().state).toBe('passed');
  writeFiles(desktop.workspace, {
    'walking/bin/main.ts': read(desktop.workspace, 'walking/bin/main.ts').replace('4.8', '9'),
  });
  const { steps } = replay();
  expect(steps.map(({ state }) => state)).toEqual(['passed', 'passed', 'passed', 'failed', 'pending']);
  expect(steps[3].failure.lines.filter(({ mark }) => mark === 'added')).toMatchObject([
    { text: expect.stringMatching(/^Time: /) },
  ]);
});

test('a walkthrough steps, runs to here, takes a manual check, and ends in a report', async ({
  desktop,
  page: browser,
}, testInfo) => {
  const { window, client } = desktop;
  const panel = panelOf(desktop);
  await panel.open('Directions are reused');
  await panel.press('Step');
  await expect(panel.state).toHaveText('paused');
  await expect(window.stage.surface('list')).toContainText('Restaurants nearby');
  await panel.press('Run to step 3');
  await expect(window.timeline.intentsTo('list/directions')).toHaveText([/launched/, /reused/]);
  await expect(panel.state).toHaveText('paused');

  await panel.press('Continue');
  await panel.root.getByRole('textbox', { name: 'Note' }).fill('It <i>flickered</i>');
  await panel.press('Fail');
  await expect(panel.state).toHaveText('failed');
  await expect(panel.steps.last().getByRole('img', { name: 'passed' })).toBeVisible();

  const report = testInfo.outputPath('report.html');
  await answerSaveDialog(desktop, `${report}/no-such-folder/report.html`);
  await panel.choose('scenario', 'Save the report');
  await expect(desktop.window.page.getByRole('alert').filter({ hasText: 'was not saved' })).toBeVisible();
  await savingTo(desktop, report, () => panel.choose('scenario', 'Save the report'));
  await browser.goto(pathToFileURL(report).href);
  await expect(browser.getByRole('row').nth(3)).toContainText(/failed.*Manual check.*It <i>flickered<\/i>/s);
  await expect(browser.getByRole('img', { name: 'The timeline' })).toContainText('reused ×2');

  await panel.press('Restart');
  await panel.press('Pass');
  await expect(panel.state).toHaveText('passed');
  const { stories } = await client.call('story.list', {});
  expect(stories).toMatchObject([{ live: 0 }]);
  expect(
    (await client.call('story.get', { story: stories[0].id })).instances.filter(({ pid }) => isAlive(pid!)),
  ).toEqual([]);
});

test('a pass with a skipped manual check says so, in the heading and in the list', async ({ desktop }) => {
  const panel = panelOf(desktop);
  const outcome = 'passed, 1 manual check skipped';
  await panel.open('Directions are reused');
  await panel.press('Run');
  await panel.press('Skip');
  await expect(panel.state).toHaveText(outcome);
  const listed = desktop.window.page
    .getByRole('list', { name: 'Scenarios' })
    .getByRole('button', { name: outcome });
  await expect(listed).toContainText('1 skipped');
});

test("a run shows no earlier run's logs, and the palette's Run all leaves findings out", async ({
  desktop,
}) => {
  const { window, workspace } = desktop;
  const panel = panelOf(desktop);
  const doing = (code: string) => ({ version: 2, steps: [{ add: { name: 'x', ...script('a', code) } }] });
  writeFiles(workspace, {
    ...puppet('a'),
    'chatty.scenario.yaml': doing("console.log('A stray line')"),
    'storyscope-results/bug.scenario.yaml': doing(''),
  });
  await panel.open('chatty');
  await panel.press('Run');
  await expect(panel.state).toHaveText('passed');
  await expect(window.logs).toContainText('A stray line');

  writeFiles(workspace, { 'chatty.scenario.yaml': doing('') });
  await expect(panel.root).toContainText('Out of date');
  await panel.press('Run');
  await expect(window.page.getByRole('region', { name: 'Logs' })).toContainText('Nothing yet.');
  await expect(panel.state).toHaveText('passed');

  await window.page.keyboard.press('ControlOrMeta+k');
  await window.page.keyboard.type('Run all scenarios');
  await window.page.keyboard.press('Enter');
  await expect(panel.sidebar.getByRole('progressbar')).toHaveAttribute('max', '4');
  await expect(panel.sidebar.getByRole('list', { name: 'Findings' })).toContainText('not run');
});

test("the example's other scenarios pass in the window", async ({ desktop }) => {
  const panel = panelOf(desktop);
  for (const name of ['A picked friend', 'The list copes']) {
    await panel.open(name);
    await panel.press('Run');
    await expect(panel.state).toHaveText('passed', { timeout: 30_000 });
  }
});

test("before a scenario is run, its inspector shows no other story's event", async ({
  desktop: { window },
}) => {
  await playTour(window);
  await window.timeline.rows.first().click();
  await expect(window.timeline.inspector).toContainText('launched');
  await window.show('Scenarios');
  await expect(window.page.getByText('Run the scenario, then select a row')).toBeVisible();
  await expect(window.timeline.inspector).toHaveCount(0);
});

test('a scenario is edited with completion and squiggles; a failure shows expected against actual, and its event', async ({
  desktop,
}) => {
  const { page, editor, timeline } = desktop.window;
  const panel = panelOf(desktop);
  await desktop.window.show('Scenarios');
  await page.getByRole('button', { name: 'New scenario' }).click();
  await page.getByRole('textbox', { name: 'Scenario name' }).fill('Mine');
  await page.keyboard.press('Enter');
  await editor.setText(
    'version: 1\nsteps:\n  - add: { name: list, action: com.example.restaurants.browse }\n  - timeoutMs: 300\n    expect:\n      outc: 1',
  );
  await expect(editor.root.locator('.squiggly-error')).toHaveCount(1);
  for (let press = 0; press < 3; press++) await page.keyboard.press('Backspace');
  for (const label of ['outcome', 'reused']) {
    await page.keyboard.press('Control+Space');
    await page
      .getByRole('listbox', { name: 'Suggest' })
      .getByLabel(new RegExp(`^${label}`))
      .click();
  }
  await expect(editor.root.locator('.squiggly-error')).toHaveCount(0);

  await panel.press('Run');
  await expect(panel.root.getByRole('group', { name: 'Expected' })).toContainText('"reused"');
  await expect(panel.root.getByRole('group', { name: 'Actual' })).toContainText('"launched"');
  await panel.press('Show the event');
  await expect(timeline.inspector.getByRole('heading', { level: 2 })).toHaveText(
    'com.example.restaurants.browse',
  );
});

test('a trace exported from the window opens as the same timeline, read-only', async ({
  desktop,
}, testInfo) => {
  const { page, timeline } = desktop.window;
  await playTour(desktop.window);
  const rows = await timeline.rows.allInnerTexts();
  const choose = async (name: string) => {
    await page.getByRole('button', { name: 'Story actions' }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  await choose('Copy as Mermaid');
  await expect
    .poll(() => desktop.app.evaluate(({ clipboard }) => clipboard.readText()))
    .toContain('i1->>i2: com.fuchsia.navigate (reused ×2)');
  const trace = testInfo.outputPath('dinner.trace.jsonl');
  await savingTo(desktop, trace, () => choose('Export trace'));

  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a trace' }).click(),
  ]);
  await chooser.setFiles(trace);
  await expect(page.getByText('read-only trace')).toBeVisible();
  await expect.poll(() => timeline.rows.allInnerTexts()).toEqual(rows);
  await expect(timeline.lane('list')).toContainText('was running');
  await expect(timeline.lane('list')).not.toContainText('pid');
  await expect(desktop.window.stage.surface('list')).toContainText('was running');
  await expect(page.getByRole('button', { name: /^(Stop|Resume)$/ })).toHaveCount(0);

  truncateSync(trace, 256 * 2 ** 20 + 1);
  const [again] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a trace' }).click(),
  ]);
  await again.setFiles(trace);
  await expect(page.getByRole('region', { name: 'Messages' })).toContainText('A trace is limited to 256 MiB');
  rmSync(trace);
});

test('matchers retry, negate and explain', async ({ host }) => {
  const story = host.story('s');
  const picker = story.instance('invite/picker');
  const appears = expect(picker).toBeRunning('contacts');
  await story.add('invite', { action: 'com.example.invite.plan' });
  await story.instance('invite').tap('Pick a friend');
  await appears;
  await expect(picker).toHaveBeenLaunched();
  await expect(picker).not.toHaveBeenReused();
  await expect(picker).toHaveResult({ friends: 3 });
  await picker.tap('Otter');
  await expect(picker).toHaveLink('picked', { city: 'Kyoto' });
  await expect(story.instance('invite/preview')).toShowText('Otter lives');
  await expect(expect(picker).toHaveBeenReplaced({ timeout: 50 })).rejects.toThrow(
    /Expected: "replaced"\nActual: "launched"/,
  );
  await expect(expect(picker).toHaveReceivedIntent({ action: 'other' }, { timeout: 50 })).rejects.toThrow(
    /None of the 1/,
  );
  await expect(expect(picker).not.toShowText('Otter', { timeout: 50 })).rejects.toThrow(/not to show/);
  const misspelt = story.instance('invite/pickr');
  await expect(expect(misspelt).not.toHaveBeenReused()).rejects.toThrow('Did you mean "invite/picker"?');
  await expect(misspelt).not.toBeRunning();
  const stack = await (async () => await story.add('x', { action: 'no.such' }))().then(
    String,
    (error) => error.stack,
  );
  expect(stack).toContain('scenarios.spec.ts');
});

test("a test that fails has its story's trace attached", async ({ sandbox }) => {
  const failing =
    "import { test } from 'storyscope/playwright'; test('fails', ({ host }) => host.story('s').add('x', { action: 'nothing' }));";
  const project = createProject(sandbox.userData, { use: { workspace: EXAMPLE } }, { 'a.spec.mjs': failing });
  const [result] = (await runProject(project)).fails;
  expect(result.status).toBe('failed');
  expect(read(attached(result, 'Storyscope trace: s')!)).toContain('NO_MODULES_FOUND');
});
