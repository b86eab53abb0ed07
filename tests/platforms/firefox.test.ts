// Playwright cannot drive a stock Firefox, so this uses Puppeteer.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findOnPath } from '../../scripts/lib/system-packages.js';
import { cli, ROOT, serve, workspaceWith } from '../support/harness.js';

const puppeteer = createRequire(join(ROOT, 'tests/platforms/runtimes/package.json'))('puppeteer-core');

test('the restaurant story plays in Firefox, with its page, and the editor opens', async () => {
  const root = workspaceWith({});
  cli(['init', '--example', root]);
  const { ready } = await serve(root);
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findOnPath('firefox-esr'),
    defaultViewport: { width: 1280, height: 800 },
    timeout: 120_000,
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(String(error)));
  page.setDefaultTimeout(60_000);
  await page.goto(ready.consoleUrl);
  const click = (within, text: string) => within.locator(`button::-p-text(${text})`).click();
  const map = () => page.frames().find((frame) => frame.url().includes('.localhost'));
  const route = () => map()?.$eval('[role=img]', (svg) => svg.getAttribute('aria-label'));
  const timeline = () => page.$eval('[role=grid]', (grid) => grid.textContent);

  await click(page, 'Play the restaurant story');
  await expect.poll(timeline).toMatch(/reused ×3.*replaced.*refused/s);
  await expect.poll(route).toBe('Route from Home to Casa Limón');
  await click(page, 'Noodle Harbor');
  await expect.poll(route).toBe('Route from Home to Noodle Harbor');
  await click(map(), 'Way back');
  await expect.poll(route).toBe('Route from Noodle Harbor to Home');
  await expect.poll(timeline).toContain('way-back');

  // Keys go to the module's page until something else has the focus.
  await page.click('[role=grid]');
  await page.keyboard.down('Control');
  await page.keyboard.press('k');
  await page.keyboard.up('Control');
  await page.waitForSelector('[role=dialog] input');
  await page.keyboard.type('Open: storyscope.json\n');
  await expect.poll(() => page.$eval('.view-lines', (lines) => lines.textContent)).toContain('"tour"');
  expect(errors).toEqual([]);
});
