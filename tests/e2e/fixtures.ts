import { expect, test as base, type ConsoleWindow } from 'storyscope/playwright';
import { startOwnDisplay } from './own-display.js';

export { expect };
export * from '../support/files.js';

/** The published fixtures, and any console error or CSP violation fails the test. */
export const test = base.extend<object, { display: void }>({
  // A display has one keyboard focus and one clipboard, so workers cannot share it.
  display: [
    async ({}, use, { config }) => {
      const stop = process.platform === 'linux' && config.workers > 1 ? await startOwnDisplay() : undefined;
      await use();
      await stop?.();
    },
    { scope: 'worker', auto: true },
  ],
  desktop: async ({ desktop }, use) => {
    await use(desktop);
    expect(desktop.window.errors).toEqual([]);
  },
  browserConsole: async ({ browserConsole }, use) => {
    await use(browserConsole);
    // A browser logs each attempt to reach a host that is restarting.
    expect(browserConsole.errors.filter((error) => !error.includes('ERR_CONNECTION_REFUSED'))).toEqual([]);
  },
});

export async function pidOf({ timeline }: ConsoleWindow, lane: string) {
  await expect(timeline.lane(lane)).toContainText(/pid \d+/);
  return Number(/pid (\d+)/.exec(await timeline.lane(lane).innerText())![1]);
}

export async function playTour({ page, timeline }: ConsoleWindow) {
  await page.getByRole('button', { name: 'Play the restaurant story' }).click();
  await expect(timeline.rows.filter({ hasText: 'refused' })).toBeVisible();
  await expect(timeline.rows.filter({ hasText: 'waiting…' })).toHaveCount(0);
}

export const HOME = { type: 'com.fuchsia.geolocation', value: { name: 'Home', lat: 37.39, lng: -122.07 } };
export const NAVIGATE = { action: 'com.fuchsia.navigate', parameters: { start: HOME, end: HOME } };

/** On a first run: the map moves on reuse, takes a click, and shows the earlier route on looking back. */
export async function expectMapToWork(window: ConsoleWindow) {
  const { page, stage, timeline } = window;
  await playTour(window);
  const map = stage.surface('list/directions').frame();
  const route = map.getByRole('img');
  await expect(route).toHaveAccessibleName('Route from Home to Casa Limón');
  await route.evaluate((svg) => svg.setAttribute('data-seen', 'yes'));
  await stage.tap('list', 'Noodle Harbor');
  await expect(route).toHaveAccessibleName('Route from Home to Noodle Harbor');
  await expect(route).toHaveAttribute('data-seen', 'yes');

  await map.getByRole('button', { name: 'Way back' }).click();
  await expect(route).toHaveAccessibleName('Route from Noodle Harbor to Home');
  await expect(timeline.rows.last()).toContainText(/tapped\s*way-back/);

  await timeline.intentsTo('list/directions').filter({ hasText: 'replaced' }).click();
  await expect(route).toHaveAccessibleName('Route from Home to Casa Limón');
  const refusal = await route.evaluate(() =>
    globalThis[Symbol.for('storyscope.page')].tap('way-back').catch(({ message }) => message),
  );
  expect(refusal).toContain('cannot tap');
  await page.getByRole('button', { name: 'Back to now' }).click();
  await expect(route).toHaveAttribute('data-seen', 'yes');
  await expect(timeline.rows.filter({ hasText: 'way-back' })).toHaveCount(1);
}
