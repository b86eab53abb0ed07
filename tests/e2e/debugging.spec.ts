import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { launchHost } from 'storyscope/playwright';
import { audit } from './audit.js';
import { expect, IS_POSIX, HOME, NAVIGATE, pidOf, playTour, test } from './fixtures.js';

test('an attached process is used, and takes its place again when it restarts', async ({
  desktop: { window, client },
}) => {
  test.skip(!IS_POSIX, 'It runs the command in sh.');
  const { index, composer, timeline } = window;
  const { command } = await client.call('module.command', { module: 'maps' });
  const start = () =>
    spawn('sh', ['-c', command.replace('&& env', '&& exec env')], { stdio: ['ignore', 'pipe', 'ignore'] });
  let mine = start();
  try {
    await expect(index.module('maps')).toContainText('attached');
    await composer.compose(NAVIGATE, { name: 'way' });
    await expect(composer.forecast).toContainText('Launches the attached maps');
    await composer.send();
    expect(await pidOf(window, 'way')).toBe(mine.pid);

    mine.kill();
    await expect(timeline.lane('way')).toContainText('stopped');
    mine = start();
    expect(String((await once(mine.stdout, 'data'))[0])).toContain('Trip 1: driving from Home');
    await expect(timeline.lane('way')).toContainText(`pid ${mine.pid}`);
    await expect(timeline.grid.getByRole('button')).toHaveCount(1);
  } finally {
    mine.kill();
  }
});

test('a stub answers, and the timeline marks it', async ({ desktop: { window } }) => {
  const { page, index, composer, timeline } = window;
  await index.choose('maps', 'Stub…');
  await page.getByRole('textbox', { name: 'Result' }).fill('{"km": 999}');
  await page.getByRole('button', { name: 'Stub', exact: true }).click();
  await composer.compose(NAVIGATE, { name: 'way' });
  await expect(composer.forecast).toContainText('Launches the stub of maps');
  await composer.send();
  await expect(composer.answer).toContainText('km: 999');
  await expect(timeline.rows).toHaveText([/launched\s*stub/]);
  await expect(timeline.lane('way')).toContainText('stub');

  await index.choose('maps', 'Remove stub');
  await expect(timeline.lane('way')).toContainText('stopped');
  await composer.send();
  await expect(timeline.lane('way')).toContainText('pid');
});

test('a breakpoint holds an intent, which is edited and continued', async ({
  desktop: { window, client },
}) => {
  const { page, timeline, logs } = window;
  await client.addModule('dinner', 'list', { action: 'com.example.restaurants.browse' });
  await page.getByRole('button', { name: 'Breakpoints' }).click();
  await page.getByRole('dialog').getByRole('combobox', { name: 'Action' }).fill('com.fuchsia.navigate');
  await page.getByRole('button', { name: 'Add breakpoint' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  const tapped = client.call('view.tap', {
    story: 'dinner',
    path: ['list'],
    id: 'restaurants',
    value: 'Casa Limón',
  });
  await expect(timeline.intentsTo('list/directions')).toHaveText([/held/]);
  await audit(page, 'a held intent');
  await page.getByRole('group', { name: 'Held intent' }).getByRole('button', { name: 'Edit…' }).click();
  const text = page.getByRole('textbox', { name: 'JSON' });
  await expect(text).toHaveValue(/Casa Limón/);
  await text.fill(JSON.stringify({ ...NAVIGATE, parameters: { start: HOME } }));
  await page.getByRole('dialog').getByRole('button', { name: 'Continue' }).click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('needs "end"');
  await text.fill(
    JSON.stringify({
      ...NAVIGATE,
      parameters: { start: HOME, end: { ...HOME, value: { ...HOME.value, name: 'the Moon' } } },
    }),
  );
  await page.getByRole('dialog').getByRole('button', { name: 'Continue' }).click();

  expect((await tapped).result).toMatchObject({ directions: { to: 'the Moon' } });
  await expect(logs).toContainText('from Home to the Moon');
  await expect(timeline.rows.last()).toContainText('edited');
});

test("a debug launch shows its inspector's address", async ({ desktop: { window } }) => {
  const { page, index, composer } = window;
  await index.choose('maps', 'Debug launch');
  await composer.compose(NAVIGATE, { name: 'way' });
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(page.getByRole('group', { name: 'Waiting for a debugger' })).toContainText(
    /ws:\/\/127\.0\.0\.1:\d+/,
  );
});

test('no reconnect: a reloaded window carries on, with no duplicate rows', async ({
  desktop: { window },
}) => {
  await playTour(window);
  const rows = await window.timeline.rows.allInnerTexts();
  const pid = await pidOf(window, 'list');
  await window.page.reload();
  await expect.poll(() => window.timeline.rows.allInnerTexts()).toEqual(rows);
  expect(await pidOf(window, 'list')).toBe(pid);
});

test('no reconnect: a browser console recovers from a host restart unaided', async ({
  browserConsole,
  host,
  sandbox,
}) => {
  const { page, timeline } = browserConsole;
  await host.client.addModule('s', 'way', NAVIGATE);
  await expect(timeline.rows).toHaveCount(1);
  await host.close();
  await expect(page.getByRole('alert')).toContainText('not answering');
  const again = await launchHost(sandbox, Number(new URL(host.consoleUrl).port));
  try {
    await again.client.addModule('s', 'way', NAVIGATE);
    await expect(timeline.rows).toHaveText([/launched/, /stopped/, /launched/]);
    await expect(page.getByRole('alert')).toHaveCount(0);
  } finally {
    await again.close();
  }
});
