import { existsSync } from 'node:fs';
import { launchDesktop, type ConsoleWindow } from 'storyscope/playwright';
import { expect, NAVIGATE, read, test, writeFiles } from './fixtures.js';

const TRANSIT = 'transit/meta/module.json';

test("editing a manifest in Monaco and saving changes the index and the composer's forecast", async ({
  desktop: { window, workspace },
}) => {
  const { page, composer, editor, index } = window;
  await composer.compose({ ...NAVIGATE, handler: 'transit' }, { name: 'way' });
  await expect(composer.forecast).toContainText('transit needs "when"');

  await index.choose('transit', 'Open manifest');
  const manifest = JSON.parse(read(workspace, TRANSIT));
  await editor.setText(
    JSON.stringify(
      { ...manifest, suggestion_headline: 'Next bus', parameters: manifest.parameters.slice(0, 2) },
      null,
      2,
    ),
  );
  await expect(editor.summary).toContainText('Next bus');
  await expect(index.module('transit')).not.toContainText('Next bus');
  await page.keyboard.press('ControlOrMeta+S');

  await expect(index.module('transit')).toContainText('Next bus');
  expect(JSON.parse(read(workspace, TRANSIT)).parameters).toHaveLength(2);
  await composer.show();
  await expect(composer.forecast).toContainText('Launches transit as “way”');
});

test("Monaco breaks once built: squiggles show offline, and are the host's diagnostics", async ({
  desktop: { window },
}) => {
  const { page, editor } = window;
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await editor.open(TRANSIT);
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('oops');
  await expect(editor.root.locator('.squiggly-error')).toHaveCount(1);
  await expect(editor.summary).toContainText('JSON does not allow "oops" here.');
  expect(requests.length).toBeGreaterThan(0);
  expect(requests.filter((url) => !/^(storyscope|data):/.test(url))).toEqual([]);
});

/** Puts the cursor at a line and column, as a person would with "Go to Line". */
async function goTo({ page, editor }: ConsoleWindow, line: number, column: number) {
  await editor.input.focus();
  await page.keyboard.press('ControlOrMeta+Home');
  for (let step = 1; step < line; step++) await page.keyboard.press('ArrowDown');
  for (let step = 1; step < column; step++) await page.keyboard.press('ArrowRight');
}

test("completion offers fields, and the workspace's actions and types", async ({ desktop: { window } }) => {
  const { page, editor } = window;
  const accept = async (name: string | RegExp) => {
    await expect(async () => {
      await page.keyboard.press('Escape');
      await page.keyboard.press('Control+Space');
      await expect(page.getByRole('listbox', { name: 'Suggest' }).getByLabel(name).first()).toBeVisible({
        timeout: 2000,
      });
    }).toPass();
    await page.keyboard.press('Enter');
  };
  await editor.open(TRANSIT);
  await editor.setText(
    '{\n"compos"\n,"action":\n"com.example.restaurants.b"\n,"parameters": [{"name": "at", "type":\n"com.fuchsia.geo"\n}]}',
  );
  await goTo(window, 4, 27);
  await accept(/com\.example\.restaurants\.browse/);
  await goTo(window, 6, 17);
  await accept(/com\.fuchsia\.geolocation/);
  await goTo(window, 2, 8);
  await accept(/composition_pattern/);
  await accept(/comments-right/);
  await expect(editor.summary).toContainText(
    /Pattern\s*comments-right.*com\.example\.restaurants\.browse.*at\s*com\.fuchsia\.geolocation/s,
  );
});

test('hover explains a field and an action, a colour has its swatch, and F12 jumps to other declarers', async ({
  desktop: { window },
}) => {
  const { page, editor } = window;
  await editor.open('maps/meta/maps.cmx');
  await expect(editor.root.locator('.colorpicker-color-decoration')).toHaveCSS(
    'background-color',
    'rgb(59, 130, 246)',
  );
  await editor.root.getByText('"suggestion_headline"').hover();
  await expect(page.getByRole('tooltip').filter({ hasText: 'The title of a suggestion' })).toBeVisible();
  await page.keyboard.press('Escape');
  await editor.root.getByText('"com.fuchsia.navigate"').first().hover();
  await expect(page.getByRole('tooltip').filter({ hasText: 'Also declared by' })).toContainText(
    /transit.*walking/s,
  );

  await editor.root.getByText('"com.fuchsia.navigate"').first().click();
  await page.keyboard.press('F12');
  await page.getByRole('option', { name: /^walking/ }).click();
  await expect(editor.summary).toContainText('walking#meta/module.json');
});

test('quick fixes fix a file from the editor and from the summary; Format lays it out', async ({
  desktop: { window, workspace },
}) => {
  const { page, editor, index, problems } = window;
  writeFiles(workspace, {
    [TRANSIT]: '{\r\n\t"binary": "bin/main.ts" // mine\r\n\t"action": "go", "parameters": [],\r\n}',
  });
  await page.getByRole('tab', { name: 'Problems' }).click();
  await problems.getByRole('button', { name: /A comma is missing/ }).click();
  await expect(editor.summary).toContainText('A comma is missing');
  // Monaco loads after the summary shows, and takes the focus before it offers fixes.
  await expect(editor.input).toBeFocused();
  await expect(async () => {
    await page.keyboard.press('ControlOrMeta+.');
    await expect(page.getByRole('option', { name: 'Add the missing comma' })).toBeVisible({ timeout: 3000 });
  }).toPass({ timeout: 15_000 });
  await page.keyboard.press('Enter');
  await expect(editor.summary).not.toContainText('A comma is missing');
  await editor.summary.getByRole('button', { name: 'Remove the trailing comma' }).click();
  await expect(editor.summary).not.toContainText('trailing comma');
  await editor.root.getByRole('button', { name: 'Format' }).click();
  await expect(editor.root.getByText('5', { exact: true })).toBeVisible();
  await editor.save();
  expect(read(workspace, TRANSIT)).toBe(
    '{\r\n\t"binary": "bin/main.ts", // mine\r\n\t"action": "go",\r\n\t"parameters": []\r\n}',
  );
  await expect(index.module('transit')).not.toContainText('Not indexed');
});

test('conversion shows a diff first, and the converted module runs', async ({
  desktop: { window, workspace },
}) => {
  const { page, editor, index, composer } = window;
  await editor.open('walking/meta/module.json');
  await editor.root.getByRole('button', { name: 'Convert…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Convert to a version 2 facet' });
  await expect(dialog.getByRole('group', { name: 'Differences' })).toContainText('"fuchsia.module"');
  await expect(dialog).toContainText('The URL becomes fuchsia-pkg://fuchsia.com/walking#meta/walking.cmx');
  expect(existsSync(`${workspace}/walking/meta/walking.cmx`)).toBe(false);
  await dialog.getByRole('button', { name: 'Convert', exact: true }).click();

  await expect(index.module('walking')).toContainText('facet');
  await expect(editor.summary).toContainText('walking#meta/walking.cmx');
  expect(existsSync(`${workspace}/walking/meta/module.json`)).toBe(false);
  await composer.compose({ ...NAVIGATE, handler: 'walking' }, { name: 'way' });
  await composer.send();
  await expect(composer.answer).toContainText('mode: "walking"');
});

test('save overwrites: a clean buffer reloads, and a dirty one offers a diff and loses neither side', async ({
  desktop: { window, workspace },
}) => {
  const { page, editor } = window;
  const titled = (suggestion_headline: string) =>
    JSON.stringify({ binary: 'bin/main.mjs', suggestion_headline }, null, 2);
  await editor.open(TRANSIT);
  writeFiles(workspace, { [TRANSIT]: titled('first') });
  await expect(editor.summary).toContainText('first');

  await editor.setText(titled('mine'));
  await expect(editor.summary).toContainText('mine');
  writeFiles(workspace, { [TRANSIT]: titled('theirs') });
  await expect(editor.root.getByRole('alert').filter({ hasText: 'changed on disk' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+S');
  await expect(editor.root.getByRole('group', { name: 'Differences' })).toContainText(/theirs.*mine/s);
  expect(read(workspace, TRANSIT)).toBe(titled('theirs'));

  await editor.root.getByRole('button', { name: "Use the disk's" }).click();
  await expect(editor.summary).toContainText('theirs');
  await editor.input.focus();
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(editor.summary).toContainText('mine');

  writeFiles(workspace, { [TRANSIT]: titled('theirs again') });
  await editor.root.getByRole('button', { name: 'Overwrite with mine' }).click();
  await expect.poll(() => read(workspace, TRANSIT)).toBe(titled('mine'));
});

for (const ending of ['closing the window', 'a crash']) {
  test(`unsaved text survives ${ending}`, async ({ sandbox }) => {
    const first = await launchDesktop(sandbox);
    await first.window.editor.open(TRANSIT);
    await first.window.editor.setText('{"binary": "bin/main.mjs", "suggestion_headline": "Unsaved"}');
    if (ending === 'a crash') {
      await expect(first.window.editor.summary).toContainText('Unsaved');
      const closed = first.app.waitForEvent('close');
      process.kill(await first.app.evaluate(() => process.pid), 'SIGKILL');
      await closed;
    } else {
      await first.close();
    }

    const second = await launchDesktop(sandbox);
    try {
      await second.window.show('Manifests');
      await expect(second.window.editor.summary).toContainText('Unsaved');
      expect(read(sandbox.workspace, TRANSIT)).not.toContain('Unsaved');
      await second.window.editor.save();
      expect(read(sandbox.workspace, TRANSIT)).toContain('Unsaved');
    } finally {
      await second.close();
    }
  });
}

test('New Module appears in the index at once, and runs', async ({ desktop: { window } }) => {
  const { page, index, composer } = window;
  await page.getByRole('button', { name: 'New module', exact: true }).click();
  const name = page.getByRole('dialog').getByRole('textbox', { name: 'Name' });
  await name.fill('maps');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('exists already');
  await name.fill('weather');
  await page.keyboard.press('Enter');

  await index.choose('weather', /^Compose/);
  await composer.value('text').fill('Oslo');
  await composer.send();
  await expect(composer.answer).toContainText('Hello, Oslo!');
});

for (const system of ['Macintosh; Intel Mac OS X 10_15_7', 'Windows NT 10.0; Win64; x64'])
  test.describe(() => {
    test.use({ userAgent: `Mozilla/5.0 (${system}) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36` });

    test(`setText replaces the text in a browser that says it is on ${system}`, async ({
      browserConsole: { editor },
      host: { workspace },
    }) => {
      await editor.open(TRANSIT);
      await editor.setText('{}');
      await editor.save();
      expect(read(workspace, TRANSIT)).toBe('{}');
    });
  });
