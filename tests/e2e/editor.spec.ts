import { expect, NAVIGATE, read, test } from './fixtures.js';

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
  expect(requests.filter((url) => !/^(file|data):/.test(url))).toEqual([]);
});
