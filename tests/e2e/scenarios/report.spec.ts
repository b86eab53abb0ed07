import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { FAILING_SUITE, HOSTILE } from '../../support/failing-suite.js';
import { CLI, expect, test, writeFiles } from '../fixtures.js';

/** Runs the suite, and opens its report. Returns all that the browser asked for. */
async function openReport(page: Page, root: string, ...args: string[]) {
  writeFiles(root, FAILING_SUITE);
  const { status, stderr } = spawnSync(process.execPath, [CLI, 'test', '--html', 'report.html', ...args], {
    cwd: root,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(1);
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(join(root, 'report.html')).href);
  return requests;
}

const scenarioOf = (page: Page, name: string) =>
  page.locator('details', { has: page.getByRole('heading', { name, exact: true }) });

test('the report leads with failures, marks the words that differ, and draws the Stage as it was', async ({
  page,
}, testInfo) => {
  await openReport(page, testInfo.outputPath('suite'));
  const index = page.getByRole('navigation', { name: 'Index' });
  await expect(index.getByRole('link')).toHaveText([
    'Dinner',
    'Step 2',
    HOSTILE,
    'Step 3',
    'Walk',
    'Step 2',
    'Plain',
  ]);
  await expect(page.locator('summary').getByRole('heading')).toHaveText(['Dinner', HOSTILE, 'Walk', 'Plain']);

  const failed = scenarioOf(page, 'Dinner').getByRole('row', { name: 'Book a table' });
  await index.getByRole('link', { name: 'Step 2' }).first().click();
  await expect(failed).toBeInViewport();
  await expect(failed.getByRole('deletion').locator('mark')).toHaveText(['two']);
  await expect(failed.getByRole('insertion').locator('mark')).toHaveText(['four']);
  const whole = failed.locator('pre', { hasText: 'Casa Limón' }).last();
  await expect(whole).toBeHidden();
  await failed.getByText('The whole values').click();
  await expect(whole).toBeVisible();

  const surface = (lane: string) => failed.getByRole('group', { name: `Surface ${lane}`, exact: true });
  await expect(surface('list')).toContainText('Booked');
  await expect(surface('list')).not.toContainText('stopped');
  const [list, map, news] = await Promise.all(
    ['list', 'list/map', 'list/news'].map((lane) => surface(lane).boundingBox()),
  );
  expect(map).toMatchObject({ y: list.y, width: list.width });
  expect(map.x).toBeGreaterThan(list.x + list.width);
  expect(news.y).toBeGreaterThan(list.y + list.height);
  expect(news.width).toBeGreaterThan(2 * list.width);

  await expect(scenarioOf(page, 'Walk').getByRole('figure')).toHaveText([/Before the check/]);
  await expect(scenarioOf(page, 'Plain').getByRole('table')).toBeHidden();
  await index.getByRole('link', { name: 'Plain' }).click();
  await expect(scenarioOf(page, 'Plain').getByRole('table')).toBeInViewport();
});

test("in the report, users' text stays text and nothing is fetched", async ({ page }, testInfo) => {
  const requests = await openReport(page, testInfo.outputPath('suite'), '4.scenario.yaml');
  await expect(page).toHaveTitle(`Scenario report: ${HOSTILE}`);
  await expect(page.locator('script, img, iframe, [onerror], [a], input, button')).toHaveCount(0);
  const stage = page.getByRole('figure', { name: 'The Stage when the step failed' });
  await expect(stage.getByText(HOSTILE, { exact: true })).toHaveCount(9);
  await expect(stage).toContainText(`page.html, as its data${HOSTILE}: 1`);
  await expect(page.getByRole('deletion').locator('mark')).toHaveText(['<i>']);
  expect(requests).toEqual([page.url()]);
});

for (const [size, args] of [
  ['a suite', []],
  ['one scenario', ['3.scenario.yaml']],
] as const)
  test(`the report of ${size} passes axe in both themes, fits a phone, and prints light`, async ({
    page,
  }, testInfo) => {
    await openReport(page, testInfo.outputPath('suite'), ...args);
    await page.evaluate(() =>
      document.querySelectorAll('details').forEach((fold) => {
        fold.open = true;
      }),
    );
    await page.evaluate(axe.source);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    }
    await page.setViewportSize({ width: 380, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);

    await expect(page.locator('body')).not.toHaveCSS('background-color', 'rgb(255, 255, 255)');
    await page.emulateMedia({ media: 'print' });
    await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
    await expect(page.getByRole('figure').first()).toBeVisible();
  });
