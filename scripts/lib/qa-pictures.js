// The pictures of docs/qa.md, docs/exploring.md and docs/testing-pages.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSandbox, launchDesktop } from 'storyscope/playwright';
import { root } from './run.js';

/**
 * @param {string} folder
 * @param {{ width: number, height: number }} size
 */
export async function pictureQa(folder, size) {
  const sandbox = createSandbox(join(root, 'resources', 'example'), true);
  const { window, client, close } = await launchDesktop(sandbox);
  const { page, stage } = window;
  const sidebar = page.getByRole('region', { name: 'Scenario list' });
  const scenario = page.getByRole('region', { name: 'Scenario', exact: true });
  const steps = scenario.getByRole('list', { name: 'Steps' }).locator('> li');
  /** @param {string} name */
  const picture = async (name) => {
    await page.mouse.move(0, 0);
    await page.screenshot({ path: join(folder, `${name}.png`) });
  };
  const runAll = async () => {
    await sidebar.getByRole('button', { name: 'Run all' }).click();
    await sidebar.getByRole('progressbar').waitFor();
    await sidebar.getByRole('progressbar').waitFor({ state: 'hidden' });
  };
  try {
    await page.setViewportSize(size);
    await page.getByRole('tab', { name: 'Scenarios' }).click();
    await sidebar.getByRole('button', { name: 'Directions are reused by name' }).click();
    await runAll();
    await steps.nth(1).getByRole('button').first().click();
    await stage
      .surface('list/directions')
      .getByRole('button', { name: 'To Saffron Garden', exact: true })
      .click();
    await page.getByRole('dialog').waitFor();
    await picture('expect');
    await page.keyboard.press('Escape');

    const source = join(sandbox.workspace, 'restaurants', 'bin', 'main.ts');
    writeFileSync(
      source,
      readFileSync(source, 'utf8').replace('Restaurants nearby', 'No Restaurants nearby'),
    );
    await runAll();
    await scenario.getByRole('group', { name: 'Differences' }).waitFor();
    await picture('failure');

    const { html } = await client.call('scenario.report', {});

    const contacts = join(sandbox.workspace, 'contacts', 'bin', 'main.mjs');
    writeFileSync(
      contacts,
      readFileSync(contacts, 'utf8').replace('subtitle: city', 'subtitle: city.trim()'),
    );
    await client.call('explore.start', { modules: ['contacts'], seed: 1 });
    const findings = page.getByRole('region', { name: 'Findings' });
    await findings.getByRole('status').click({ timeout: 120_000 });
    await findings.getByRole('button', { name: 'contacts throws' }).click();
    await scenario.getByRole('button', { name: 'Run', exact: true }).click();
    await scenario.getByText('History').waitFor();
    await picture('finding');

    await page.setContent(html);
    await picture('report');
  } finally {
    await close();
    sandbox.remove();
  }
}

/**
 * @param {string} path
 * @param {{ width: number, height: number }} size
 */
export async function picturePageFailure(path, size) {
  const sandbox = createSandbox(join(root, 'resources', 'mail'), true);
  writeFileSync(join(sandbox.workspace, '.env'), 'MAIL_PASSWORD=correct-horse\n');
  const login = join(sandbox.workspace, 'login', 'ui', 'index.html');
  writeFileSync(login, readFileSync(login, 'utf8').replace('role="alert"', '$& style="color: white"'));
  const { window, close } = await launchDesktop(sandbox);
  const { page } = window;
  try {
    await page.setViewportSize(size);
    await page.getByRole('tab', { name: 'Scenarios' }).click();
    await page.getByRole('button', { name: 'Sign in and out' }).click();
    await page.getByRole('button', { name: 'Run', exact: true }).click();
    await page.getByRole('group', { name: 'Differences' }).waitFor({ timeout: 60_000 });
    await page.getByRole('tab', { name: 'Stage' }).click();
    await page.getByRole('group', { name: 'A picture of the page' }).waitFor();
    await page.mouse.move(0, 0);
    await page.screenshot({ path });
  } finally {
    await close();
    sandbox.remove();
  }
}
