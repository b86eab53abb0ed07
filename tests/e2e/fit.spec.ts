// What the window shows is whole, current and in reach, at the sizes that people use.
import type { Locator, Page } from '@playwright/test';
import { launchHost } from 'storyscope/playwright';
import { expect, moduleFiles, NAVIGATE, playTour, read, test, writeFiles } from './fixtures.js';

const isCut = (locator: Locator) => locator.evaluate((element) => element.scrollWidth > element.clientWidth);
const heightOf = async (locator: Locator) => (await locator.boundingBox())!.height;

test("a tap's failure covers no log line, and goes when its module is reloaded", async ({
  desktop: { window, client, workspace },
}) => {
  const { page, stage } = window;
  const source = `import { startModule } from 'storyscope/sdk';
    startModule({ onIntent: (_, module) => module.show([{ type: 'button', id: 'go', label: 'Go' }]), onTap() { throw new Error('no way'); } });`;
  writeFiles(workspace, moduleFiles('broken', { broken: {} }, source));
  await expect(window.index.module('broken')).toBeVisible();
  await client.addModule('s', 'x', { action: 'broken' });
  await stage.show();
  await stage.tap('x', 'Go');
  const failure = page.getByRole('region', { name: 'Messages' }).getByRole('alert');
  await expect(failure).toContainText('no way');
  await expect(window.logs).toContainText('main.mjs:2');
  const logs = (await page.getByRole('region', { name: 'Logs' }).boundingBox())!;
  expect((await failure.boundingBox())!.y).toBeGreaterThanOrEqual(Math.floor(logs.y + logs.height));
  await client.call('module.configure', { module: 'broken', reload: true });
  writeFiles(workspace, { 'broken/main.mjs': source.replace("throw new Error('no way');", '') });
  await expect(failure).toBeHidden();
});

test('times keep their fractions after a minute and after a day', async ({ desktop: { window, client } }) => {
  await client.addModule('s', 'x', NAVIGATE);
  await client.addModule('s', 'x', NAVIGATE);
  await client.addModule('s', 'x', NAVIGATE);
  let text = '';
  for (let cursor; cursor !== null;) {
    const page = await client.call('trace.export', { story: 's', cursor });
    text = text + page.text;
    cursor = page.cursor;
  }
  const offsets = [0, 98_250, 93_698_040];
  let nth = -1;
  const lines = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  for (const { event } of lines)
    if (event) event.time = 1e12 + offsets[event.kind === 'intent' ? ++nth : nth];
  await client.call('trace.import', { text: lines.map((line) => JSON.stringify(line)).join('\n') });
  const times = window.timeline.rows.locator('.time');
  await expect(times).toHaveText(['0.00', '1:38.25', '26:01:38.04']);
  expect(await isCut(times.last())).toBe(false);
});

test('Follow keeps the newest row whole at every height, and under a banner', async ({
  desktop: { window, client },
}) => {
  const { page, timeline } = window;
  for (let round = 0; round < 30; round++) await client.addModule('s', 'x', NAVIGATE);
  for (const height of [700, 690, 680, 670]) {
    await page.setViewportSize({ width: 1280, height });
    await expect(timeline.rows.filter({ hasText: '×30' })).toBeInViewport({ ratio: 0.97 });
  }
  await client.call('breakpoint.set', { breakpoint: { name: 'x' }, enabled: true });
  client.addModule('s', 'x', NAVIGATE).catch(() => undefined);
  await expect(page.getByRole('group', { name: 'Held intent' })).toBeVisible();
  await expect(timeline.rows.filter({ hasText: 'held' })).toBeInViewport({ ratio: 0.97 });
});

test("a debug launch's banner has Continue", async ({ desktop: { window, client } }) => {
  await window.index.choose('maps', 'Debug launch');
  const added = client.addModule('s', 'x', NAVIGATE);
  await window.page
    .getByRole('group', { name: 'Waiting for a debugger' })
    .getByRole('button', { name: 'Continue' })
    .click();
  expect(await added).toMatchObject({ outcome: 'launched' });
});

test('a scenario shows its own logs and its own unsaved dot', async ({ desktop: { window } }) => {
  const { page, logs, editor } = window;
  await playTour(window);
  await expect(logs).toBeVisible();
  await window.show('Scenarios');
  await expect(logs).toBeHidden();
  await page.getByRole('button', { name: 'Edit the file' }).click();
  await editor.setText('version: 1');
  await expect(page.getByRole('tablist', { name: 'View' }).getByRole('tab')).toHaveText([
    'Story',
    'Manifests',
    'Scenarios 1',
  ]);
});

test('the runs of a scenario leave one story, also across hosts', async ({ sandbox }) => {
  const file = 'one.scenario.yaml';
  writeFiles(sandbox.workspace, {
    [file]: `version: 1\nname: One\nsteps:\n  - add: ${JSON.stringify({ name: 'x', ...NAVIGATE })}`,
  });
  for (let hosts = 0; hosts < 2; hosts++) {
    const { client, close } = await launchHost(sandbox);
    try {
      for (let runs = 0; runs < 2; runs++) {
        await client.call('scenario.run', { file });
        await expect.poll(async () => (await client.call('scenario.get', { file })).state).toBe('passed');
        expect((await client.call('story.list', {})).stories.map(({ id }) => id)).toEqual(['One (run)']);
      }
    } finally {
      await close();
    }
  }
});

test("empty Logs give up their room, and a story's end is one row", async ({
  desktop: { window, client },
}) => {
  const { page, timeline, stage } = window;
  await page.setViewportSize({ width: 1280, height: 800 });
  await client.call('module.stub', { module: 'maps', stub: {} });
  for (const name of ['a', 'b', 'c']) await client.addModule('s', name, NAVIGATE);
  await stage.show();
  await client.call('story.stop', { story: 's' });
  await expect(timeline.rows).toHaveText([/launched/, /launched/, /launched/, /stopped\s*story/]);
  await expect(timeline.rows.last().locator('.stopped')).toHaveCount(3);
  expect(await heightOf(page.getByRole('region', { name: 'Logs' }))).toBeLessThan(40);
  expect(await heightOf(timeline.grid)).toBeGreaterThan(58 + 8 * 30);
  await client.call('story.note', { story: 's', text: 'a line' });
  await expect(window.logs.getByRole('listitem')).toBeInViewport();
});

test('at 1024x680, names, filters, Stage buttons and step titles are whole', async ({
  desktop: { window },
}) => {
  const { page, stage } = window;
  await page.setViewportSize({ width: 1024, height: 680 });
  await playTour(window);
  await stage.show();
  for (const name of ['dinner', 'Modules'])
    expect(await isCut(page.getByRole('heading', { name, exact: true })), name).toBe(false);
  const squeezed = await page
    .getByRole('search', { name: 'Timeline filters' })
    .getByRole('combobox')
    .evaluateAll(
      (all) =>
        all.filter((select: HTMLSelectElement) => {
          const pen = Object.assign(document.createElement('canvas').getContext('2d')!, {
            font: getComputedStyle(select).font,
          });
          return pen.measureText(select.selectedOptions[0].text).width > select.clientWidth - 27;
        }).length,
    );
  expect(squeezed).toBe(0);
  const buttons = await stage.root.locator('.view > .btn').all();
  expect(buttons.length).toBeGreaterThan(0);
  for (const button of buttons) await expect(button).toBeInViewport({ ratio: 1 });

  await window.show('Scenarios');
  const titles = page.getByRole('button', { name: /Add .*com\./ });
  await titles.first().waitFor();
  const brokenWords = await titles.evaluateAll((all) =>
    all
      .flatMap((title) => [...title.childNodes])
      .flatMap((node) =>
        [...(node instanceof Text ? node.data.matchAll(/\w+/g) : [])].filter(({ 0: word, index }) => {
          const range = new Range();
          range.setStart(node, index);
          range.setEnd(node, index + word.length);
          return range.getClientRects().length > 1;
        }),
      ),
  );
  expect(brokenWords).toEqual([]);
});

test("the editor's own menu pastes", async ({ desktop: { window, app, workspace } }) => {
  const { page, editor } = window;
  await editor.open('storyscope.json');
  await editor.setText(' ');
  await app.evaluate(({ clipboard }) => clipboard.writeText('{ "version": 1, "port": 0 }'));
  await editor.root.locator('.view-lines').click({ button: 'right' });
  const paste = page.getByRole('menuitem', { name: 'Paste' });
  // Monaco's menu ignores a click that comes just after it opens.
  await expect(async () => {
    if (await paste.isVisible()) await paste.click({ timeout: 500 });
    await expect(editor.root.locator('.view-lines')).toContainText('"port"', { timeout: 500 });
  }).toPass();
  await editor.save();
  expect(JSON.parse(read(workspace, 'storyscope.json'))).toEqual({ version: 1, port: 0 });
});

test.describe('a timeline that follows its story', () => {
  const follow = (page: Page) => page.getByRole('button', { name: 'Follow' });

  test.beforeEach(async ({ desktop: { window, client } }) => {
    await window.page.setViewportSize({ width: 1280, height: 1000 });
    for (let count = 0; count < 14; count++) await client.addModule('s', 'x', NAVIGATE);
    await expect(window.timeline.rows.last()).toContainText('×14');
    await expect(window.timeline.rows.last()).toBeInViewport();
  });

  test('goes on following when it grows', async ({ desktop: { window } }) => {
    await expect(window.timeline.rows.first()).not.toBeInViewport();
    await window.page.getByRole('tab', { name: 'Timeline' }).click();
    await expect(window.timeline.rows.first()).toBeInViewport();
    await expect(follow(window.page)).toHaveAttribute('aria-pressed', 'true');
  });

  test('keeps the selected row in sight when it shrinks', async ({ desktop: { window } }) => {
    const { page, timeline } = window;
    const selected = timeline.rows.filter({ hasText: 'reused ×8' });
    await selected.click();
    await expect(page.getByText('Looking back')).toBeVisible();
    await expect(follow(page)).toHaveAttribute('aria-pressed', 'true');
    await page.setViewportSize({ width: 1280, height: 680 });
    await expect(follow(page)).toHaveAttribute('aria-pressed', 'false');
    const header = (await page.locator('#timeline .heads').boundingBox())!;
    expect((await selected.boundingBox())!.y).toBeGreaterThanOrEqual(header.y + header.height - 1);
    await expect(selected).toBeInViewport({ ratio: 0.9 });
  });
});

test('the composer starts at the empty value, and its answer follows a reload', async ({
  desktop: { window, client, workspace },
}) => {
  const { page } = window;
  const answering = (body: string) =>
    `import { startModule } from 'storyscope/sdk'; startModule({ onIntent({ parameters }) { ${body} } });`;
  const filters = { forecast: { city: 'com.google.fuchsia.string' } };
  writeFiles(
    workspace,
    moduleFiles('weather', filters, answering('return `${parameters.city.value}: clear`')),
  );
  await window.index.module('weather').click();
  await expect(page.getByLabel('Value of city')).toBeFocused();
  expect(await isCut(page.getByLabel('Type of city'))).toBe(false);
  await page.keyboard.type('Paris');
  await page.keyboard.press('ControlOrMeta+Enter');
  const answer = page.getByRole('status', { name: 'Answer' });
  await expect(answer).toContainText('Paris: clear');
  await client.call('module.configure', { module: 'weather', reload: true });
  writeFiles(workspace, { 'weather/main.mjs': answering("throw new Error('no sky')") });
  await expect(answer).toContainText(/reloaded.*no sky/);
  writeFiles(workspace, { 'weather/main.mjs': answering('return `${parameters.city.value}: rain`') });
  await expect(answer).toContainText(/reloaded.*Paris: rain/);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(answer).toContainText(/reused.*Paris: rain/);
});
