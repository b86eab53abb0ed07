import { expect, test as base, type ConsoleWindow } from 'storyscope/playwright';

export { expect };
export * from '../support/files.js';

/** The published fixtures, and any console error or CSP violation fails the test. */
export const test = base.extend({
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
