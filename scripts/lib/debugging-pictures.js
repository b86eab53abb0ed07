// The pictures of docs/debugging.md: one for each bug that is planted in the shop.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { createSandbox, launchDesktop } from 'storyscope/playwright';
import { root } from './run.js';

/** @param {string} value */
const order = (value) => ({ action: 'shop.order', parameters: { item: { type: 'shop.Item', value } } });

/**
 * @param {string} folder
 * @param {{ width: number, height: number }} size
 */
export async function pictureDebugging(folder, size) {
  const sandbox = createSandbox(join(root, 'tests', 'support', 'shop'), true);
  const { window, client, app, close } = await launchDesktop(sandbox);
  const { page, timeline, stage } = window;
  /** @param {string} name */
  const picture = async (name, of = page) => {
    await of.mouse.move(0, 0);
    await of.screenshot({ path: join(folder, `${name}.png`) });
  };
  /** @param {string} name */
  const region = (name) => timeline.inspector.getByRole('region', { name });
  /** @param {string} name */
  const press = (name) => timeline.inspector.getByRole('button', { name }).click();
  try {
    await page.setViewportSize(size);
    await client.addModule('throw', 'cart', order('Tea'));
    await client.addModule('throw', 'cart', order('Cake')).catch(() => undefined);
    await timeline.rows.filter({ hasText: 'threw' }).click();
    await region('Error').waitFor();
    await picture('throw');

    await client.addModule('stale', 'cart', order('Tea'));
    await client.addModule('stale', 'cart', order('Tea'));
    await window.selectStory('stale');
    await timeline.intentsTo('cart').nth(1).click();
    await press('Send to a fresh instance');
    await region('In a fresh instance').getByRole('list').waitFor();
    await picture('stale-state');

    const opened = app.waitForEvent('window');
    await press('Debug this intent');
    const devtools = await opened;
    await devtools.setViewportSize({ width: size.width, height: 560 });
    await devtools.locator('.cm-executionLine').waitFor();
    await devtools.getByText('Local', { exact: true }).waitFor();
    await picture('wrong-value', devtools);
    await devtools.close();

    const baking = join(sandbox.workspace, 'prices', 'baking');
    await client.addModule('race', 'menu', { action: 'shop.browse' });
    await window.selectStory('race');
    await stage.show();
    writeFileSync(baking, '');
    await stage.tap('menu', 'Cake');
    await delay(700);
    await stage.tap('menu', 'Tea');
    await delay(500);
    rmSync(baking);
    await page.getByRole('tab', { name: 'Timeline' }).click();
    await timeline.rows.filter({ hasText: 'overwrote' }).click();
    await region('Written').waitFor();
    await picture('race');
    await timeline.rows.filter({ hasText: /tapped\s*Cake/ }).click();
    await region('What it caused').waitFor();
    await picture('slow-chain');

    for (const story of ['yesterday', 'today']) {
      await client.addModule(story, 'menu', { action: 'shop.browse' });
      for (const id of ['Cake', 'Tea']) await client.call('view.tap', { story, path: ['menu'], id });
      await client.addModule(story, 'cart', order('Tea'));
      writeFileSync(join(sandbox.workspace, 'prices', 'prices.json'), '{ "Cake": 4, "Tea": 30 }');
    }
    await window.selectStory('today');
    await page.getByRole('button', { name: 'Story actions' }).click();
    await page.getByRole('menuitem', { name: 'Compare with yesterday' }).click();
    await region('Difference').waitFor();
    await picture('comparison');
  } finally {
    await close();
    sandbox.remove();
  }
}
