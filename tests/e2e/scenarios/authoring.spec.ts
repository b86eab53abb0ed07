import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { audit } from '../audit.js';
import { expect, read, test, writeFiles } from '../fixtures.js';
import { panelOf } from '../scenario-panel.js';

const FILE = 'scenarios/mine.scenario.yaml';
const RUNS = { timeout: 60_000 };
const OPEN = '  # The start\n  - add: { name: list, action: com.example.restaurants.browse } # by hand\n';
const TAP = '  - tap: { in: list, on: Casa Limón }\n';
const CHECK = '  # For a person\n  - check: It is tidy\n';
const textOf = (...steps: string[]) => `version: 2\nname: Mine\nsteps:\n${steps.join('\n')}`;

async function withScenario(desktop, ...steps: string[]) {
  writeFiles(desktop.workspace, { [FILE]: textOf(...steps) });
  const panel = panelOf(desktop);
  await panel.open('Mine');
  return { panel, text: expect.poll(() => read(desktop.workspace, FILE)) };
}

test('steps are retitled, moved and deleted with their comments, and each edit is undone and redone', async ({
  desktop,
}) => {
  const { page } = desktop.window;
  const { panel, text } = await withScenario(desktop, OPEN, TAP, CHECK);
  const titled = TAP.replace('- tap', '- title: Choose <b>Casa</b>\n    tap');
  await panel.choose(2, 'Retitle');
  await panel.confirm('Save', 'Choose <b>Casa</b>');
  await expect(panel.steps.nth(1)).toContainText('Choose <b>Casa</b>');
  await panel.choose(3, 'Move up');
  await expect(panel.steps).toHaveText([/Add list/, /tidy/, /Choose/]);
  await text.toBe(textOf(OPEN, CHECK, titled));
  await panel.choose(2, 'Delete');
  await expect(panel.steps).toHaveCount(2);

  await panel.press('Undo');
  await text.toBe(textOf(OPEN, CHECK, titled));
  await page.keyboard.press('ControlOrMeta+Z');
  await text.toBe(textOf(OPEN, titled, CHECK));
  await panel.choose('scenario', 'Undo');
  await text.toBe(textOf(OPEN, TAP, CHECK));
  await panel.choose('scenario', 'Redo');
  await text.toBe(textOf(OPEN, titled, CHECK));
});

test('more is recorded from a step, and goes in after it', async ({ desktop }) => {
  const { page, stage, timeline } = desktop.window;
  const { panel, text } = await withScenario(desktop, OPEN, TAP, CHECK);
  await panel.choose(2, 'Record more from here');
  const banner = page.getByRole('region', { name: 'Recording' });
  await expect(banner).toContainText('Recording after step 2', RUNS);
  await stage.tap('list', 'Walk');
  await expect(stage.surface('list/directions')).toContainText('walking');
  await expect(timeline.rows.filter({ hasText: 'waiting…' })).toHaveCount(0);
  await audit(page, 'recording');
  await banner.getByRole('button', { name: 'Add the steps' }).click();
  await expect(panel.steps).toHaveText([/Add list/, /Casa/, /Tap "Walk"/, /tidy/]);
  await text.toContain(CHECK);
  await panel.press('Run');
  await panel.press('Pass');
  await expect(panel.state).toHaveText('passed');
});

test('a step shows the story as it was, where a value or the absence of a text is expected by a click', async ({
  desktop,
}) => {
  const { page, stage, timeline } = desktop.window;
  const { panel, text } = await withScenario(desktop, OPEN, TAP);
  await panel.press('Run');
  await expect(panel.state).toHaveText('passed', RUNS);
  await panel.lookAt(1);
  await expect(stage.surface('list')).not.toContainText('Drive');
  await expect(stage.surface('list/directions')).toHaveCount(0);
  await expect(timeline.rows.and(page.locator(':not(.later)'))).toHaveText([/browse/]);
  await audit(page, 'looking back at a step');

  await timeline.intentsTo('list/directions').click();
  await timeline.inspector.getByRole('button', { name: '"driving"' }).click();
  await audit(page, 'expecting a value');
  await panel.confirm('Expect');
  await text.toMatch(/instance: list\/directions\s+result: \{ mode: driving \}/);

  await page.getByRole('tab', { name: 'Steps' }).click();
  await panel.lookAt(2);
  await stage.surface('list').getByRole('button', { name: 'Oaxacan' }).click();
  await panel.dialog.getByRole('radio', { name: 'Must not show this' }).check();
  await audit(page, 'expecting text');
  await panel.confirm('Expect');
  await panel.press('Run');
  await expect(panel.steps.nth(1)).toContainText('the view shows "Oaxacan", which it must not', RUNS);
  await expect(panel.state).toHaveText('failed');
  await expect(panel.root.getByRole('button', { name: 'Accept' })).toHaveCount(0);

  await panel.lookAt(2);
  await panel.root.getByRole('button', { name: /^Remove: .*Oaxacan/ }).click();
  await expect(panel.root).toContainText('Out of date');
  await panel.press('Run');
  await expect(panel.state).toHaveText('passed', RUNS);
});

test('tags and the filter select what runs; rows have a result each; the failed run again, and a flaky one is marked', async ({
  desktop,
}) => {
  const { page } = desktop.window;
  const source = read(desktop.workspace, 'restaurants/bin/main.ts');
  writeFiles(desktop.workspace, {
    'restaurants/bin/main.ts': `import { existsSync } from 'node:fs';\n${source.replace("'Persian'", "existsSync('closed') ? 'Closed' : 'Persian'")}`,
    'restaurants/closed': '',
    [FILE]: {
      version: 2,
      name: 'Kitchens',
      rows: [{ kitchen: 'Persian' }, { kitchen: 'Oaxacan' }],
      steps: [
        { add: { name: 'list', action: 'com.example.restaurants.browse' }, expect: { line: '${kitchen}' } },
      ],
    },
  });
  const panel = panelOf(desktop);
  const press = (name: string) => panel.sidebar.getByRole('button', { name, exact: true }).click();
  await panel.open('Kitchens [1');
  await panel.choose('scenario', 'Edit tags');
  await panel.confirm('Save', 'menu');
  await press('menu');
  await expect(panel.rows).toHaveText([/Persian/, /Oaxacan/]);
  await press('Run 2');
  await expect(panel.results).toHaveText('1 failed, 1 passed', RUNS);
  await audit(page, 'a suite with a failure');

  rmSync(join(desktop.workspace, 'restaurants/closed'));
  await press('Run failed');
  await expect(panel.root).toContainText('Flaky', RUNS);
  await panel.root.getByText('History').click();
  await audit(page, 'a history');
  await press('menu');
  await panel.sidebar.getByRole('searchbox').fill('flaky');
  await expect(panel.rows).toHaveText([/Persian/]);

  await desktop.window.selectStory('Kitchens [2: Oaxacan] (run)');
  await expect(page.getByRole('list', { name: 'Stories' }).getByRole('button')).toHaveText([/Oaxacan/]);
});

test('a suite shows its progress, and is stopped', async ({ desktop }) => {
  const waiting = {
    add: { name: 'x', action: 'com.example.invite.plan' },
    expect: { text: 'Never' },
    timeoutMs: 3_600_000,
  };
  writeFiles(desktop.workspace, {
    [FILE]: { version: 2, name: 'Slow', rows: Array(6).fill({}), steps: [waiting] },
  });
  const panel = panelOf(desktop);
  await panel.open('Slow [1');
  await panel.sidebar.getByRole('searchbox').fill('slow');
  await panel.sidebar.getByRole('button', { name: 'Run 6' }).click();
  await expect(panel.sidebar).toContainText('0 of 6');
  await expect(panel.state).toHaveText('running');
  await expect(panel.rows.last()).toContainText('queued');
  await panel.sidebar.getByRole('button', { name: 'Stop the suite' }).click();
  await expect(panel.results).toHaveText(/^\d\sstopped, \d\snot\srun$/);
});
