import { launchDesktop, type ConsoleWindow } from 'storyscope/playwright';
import { expect, isAlive, NAVIGATE, pidOf, playTour, test } from './fixtures.js';

async function playRestaurantStory(window: ConsoleWindow) {
  const { page, composer, timeline, logs } = window;
  const directions = timeline.intentsTo('list/directions');

  await composer.field('Action').fill('browse');
  await page.getByRole('option', { name: 'com.example.restaurants.browse' }).click();
  await composer.field('Name').fill('list');
  await expect(composer.forecast).toContainText('Launches restaurants as “list”');
  await composer.send();
  await expect(composer.answer).toContainText('Noodle Harbor');

  await composer.field('Action').fill('com.example.restaurants.select');
  await composer.value('restaurant').fill('Saffron Garden');
  await expect(composer.forecast).toContainText('Reuses “list” (restaurants)');
  await composer.send();
  await expect(timeline.lane('list/directions')).toContainText('maps');
  const mapsPid = await pidOf(window, 'list/directions');
  expect(isAlive(mapsPid)).toBe(true);

  await composer.value('restaurant').fill('Noodle Harbor');
  await composer.send();
  await expect(directions).toHaveText([/launched.*Saffron Garden/, /reused ×2.*Noodle Harbor/]);
  expect(await pidOf(window, 'list/directions')).toBe(mapsPid);
  // The count is the process's own: it could not reach 2 in a new one.
  await expect(logs).toContainText('Trip 2: driving from Home to Noodle Harbor');

  await composer.root.getByRole('checkbox', { name: 'Send via' }).check();
  await composer.value('via').fill('walking');
  await composer.send();
  await expect(directions.nth(2)).toContainText('replaced');
  await expect(timeline.lane('list/directions')).toContainText('walking');
  const walkingPid = await pidOf(window, 'list/directions');
  expect(walkingPid).not.toBe(mapsPid);
  expect([isAlive(mapsPid), isAlive(walkingPid)]).toEqual([false, true]);
  await expect(logs).toContainText('Trip 1: walking from Home to Noodle Harbor');

  await composer.value('via').fill('transit');
  await composer.send();
  await expect(directions.nth(3)).toContainText(/refused.*transit needs "when"/);
  expect(await pidOf(window, 'list/directions')).toBe(walkingPid);

  await directions.nth(1).click();
  const { inspector } = timeline;
  await expect(inspector).toContainText(`maps, pid ${mapsPid}`);
  await expect(inspector.getByRole('group', { name: 'end', exact: true })).toContainText(
    /com\.fuchsia\.geolocation.*Noodle Harbor.*37\.3861/,
  );
  await expect(inspector.getByRole('region', { name: 'Resolution' })).toContainText(
    /maps.*walking.*transit needs "when"/,
  );
  await expect(inspector.getByRole('region', { name: 'Changes' })).toContainText(
    '"Saffron Garden" → "Noodle Harbor"',
  );
  await expect(inspector.getByRole('region', { name: 'Result' })).toContainText('trip: 2');
}

test('the restaurant story plays in Electron', { tag: '@smoke' }, async ({ desktop }) => {
  await playRestaurantStory(desktop.window);
});

test('the restaurant story plays in the browser console', async ({ browserConsole }) => {
  await playRestaurantStory(browserConsole);
  expect(browserConsole.page.url()).not.toContain('token');
});

test('quitting stops the modules; the story is back after a restart, and resumes', async ({
  desktop,
  sandbox,
}) => {
  await playTour(desktop.window);
  const pid = await pidOf(desktop.window, 'list/directions');
  await desktop.close();
  expect(isAlive(pid)).toBe(false);

  const again = await launchDesktop(sandbox);
  try {
    const { page, timeline } = again.window;
    await expect(timeline.intentsTo('list/directions')).toHaveText([
      /launched/,
      /reused ×2/,
      /reused ×3/,
      /replaced/,
      /refused/,
    ]);
    await expect(timeline.lane('list/directions')).toContainText('stopped');
    await page.getByRole('button', { name: 'Resume' }).click();
    expect(await pidOf(again.window, 'list/directions')).not.toBe(pid);
  } finally {
    await again.close();
  }
});

test('the timeline filters by text, lane and outcome', async ({ desktop: { window } }) => {
  const { page, timeline } = window;
  await playTour(window);
  await page.getByRole('combobox', { name: 'Filter by outcome' }).selectOption('replaced');
  await expect(timeline.rows).toHaveText([/replaced/]);
  await page.getByRole('button', { name: 'Clear filters' }).click();
  await page.getByRole('combobox', { name: 'Filter by lane' }).selectOption('list/directions');
  await timeline.filter('noodle');
  await expect(timeline.rows).toHaveText([/reused ×2/]);
});

test('picking a candidate, once or as the default, changes the forecast and returns its result', async ({
  desktop: { window },
}) => {
  const { page, composer } = window;
  const choose = async (item: string) => {
    await composer.forecast.getByRole('button', { name: 'Choose walking' }).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  await composer.compose(NAVIGATE, { name: 'once' });
  await expect(composer.forecast).toContainText('Launches maps');
  await choose('Use this time');
  await expect(composer.forecast).toContainText('Launches walking');
  await composer.send();
  await expect(composer.answer).toContainText('mode: "walking"');

  await composer.compose(NAVIGATE, { name: 'always' });
  await choose('Make the default');
  await expect(composer.forecast).toContainText(/Launches walking.*the default for this action/);
});
