import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FAULTY } from '../../support/corpus/faulty.js';
import { filesOf } from '../../support/corpus/specimen.js';
import { audit } from '../audit.js';
import { expect, read, test, writeFiles } from '../fixtures.js';
import { panelOf } from '../scenario-panel.js';

const RUNS = { timeout: 90_000 };
const specimen = FAULTY.filter(({ name }) => name === 'dead-button');

test('a module is explored from its menu, and its finding is stepped through, kept and fixed', async ({
  desktop,
}) => {
  test.slow();
  const { page, index, errors } = desktop.window;
  const panel = panelOf(desktop);
  const findings = page.getByRole('region', { name: 'Findings' });
  writeFiles(desktop.workspace, filesOf(specimen));
  await index.filter('dead');
  await index.choose('dead-button', 'Explore…');
  await expect(panel.dialog).toContainText('real code on made-up input');
  await panel.dialog.getByRole('textbox').fill('1');
  await panel.confirm('Explore');
  await expect(findings.getByRole('progressbar')).toBeVisible();
  await expect(findings.getByRole('status')).toHaveText('1 finding in 1 module, with seed 1', RUNS);
  expect((await desktop.client.call('story.list', {})).stories).toEqual([]);
  await expect(panel.results).toHaveText('3 not run');

  await findings.getByRole('status').click();
  await expect(findings).toContainText('1 of 1 action, 2 controls');
  await findings.getByRole('button', { name: 'dead-button throws at main.ts' }).click();
  await expect(panel.steps).toHaveCount(3);
  await panel.press('Step');
  await expect(panel.state).toHaveText('paused');
  await expect(desktop.window.stage.surface('dead-button')).toContainText('Remove');
  await panel.press('Continue');
  await expect(panel.steps.last()).toContainText('dead-button threw at dead-button/main.ts', RUNS);
  await expect(panel.root.getByRole('button', { name: 'Accept' })).toHaveCount(0);
  await audit(page, 'A finding');

  await panel.press('Keep it');
  await expect(panel.results).toHaveText('1 failed, 3 not run');
  await expect(findings.getByRole('listitem')).toHaveCount(0);
  expect(readdirSync(join(desktop.workspace, 'storyscope-results'))).toEqual([]);
  writeFiles(desktop.workspace, filesOf(specimen, true));
  await panel.press('Run');
  await expect(panel.state).toHaveText('passed', RUNS);
  expect(errors).toEqual([]);
});

test('an exploration can be stopped, and a finding discarded and brought back', async ({ desktop }) => {
  const { page, index } = desktop.window;
  const panel = panelOf(desktop);
  const findings = page.getByRole('region', { name: 'Findings' });
  const steps = [{ add: { name: 'x', action: 'com.example.invite.plan' } }];
  writeFiles(desktop.workspace, { 'storyscope-results/old.scenario.yaml': { version: 2, steps } });
  await index.choose('maps', 'Explore…');
  await panel.dialog.getByRole('checkbox').check();
  await panel.confirm('Explore');
  await findings.getByRole('button', { name: 'Stop exploring' }).click();
  await expect(findings.getByRole('status')).toHaveText(/^Stopped\. No findings in \d of 8 modules/, RUNS);
  await findings.getByRole('button', { name: 'old' }).click();
  await panel.press('Scenario actions');
  await expect(page.getByRole('menuitem', { name: 'Accept every change' })).toBeDisabled();
  await page.keyboard.press('Escape');
  const text = read(desktop.workspace, 'storyscope-results/old.scenario.yaml');
  await panel.press('Discard');
  await expect(findings.getByRole('listitem')).toHaveCount(0);
  await findings.getByRole('button', { name: 'Undo' }).click();
  await expect(panel.root.getByRole('heading', { name: 'old' })).toBeVisible();
  expect(read(desktop.workspace, 'storyscope-results/old.scenario.yaml')).toBe(text);
  const refused = desktop.client.call('explore.discard', { file: 'scenarios/contacts.scenario.yaml' });
  await expect(refused).rejects.toThrow('is part of the suite');
});
