// The focus stays where the user put it, whatever loads, is drawn anew or changes on disk.
import type { Page } from '@playwright/test';
import { expect, read, test, writeFiles } from './fixtures.js';

/** Keeps Monaco from loading until the returned function is called. */
async function holdEditor(page: Page) {
  let release!: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route('**/CodeEditor-*.js', (route) => released.then(() => route.continue()));
  return release;
}

test('an editor that loads late takes the focus if the user waited for it', async ({ browserConsole }) => {
  const { page, index, editor } = browserConsole;
  const release = await holdEditor(page);
  await index.choose('transit', 'Open manifest');
  await expect(editor.summary).toContainText('transit');
  release();
  await expect(editor.input).toBeFocused();
});

test('an editor that loads late leaves an open menu open', async ({ browserConsole }) => {
  const { page, index, editor, composer } = browserConsole;
  const release = await holdEditor(page);
  await index.choose('transit', 'Open manifest');
  await expect(editor.summary).toContainText('transit');
  await page.getByRole('button', { name: 'Actions for maps' }).click();
  await expect(page.getByRole('menu')).toBeFocused();
  release();
  await expect(editor.input).toBeAttached();
  await page.getByRole('menuitem', { name: 'Compose navigate' }).click();
  await expect(composer.field('Action')).toHaveValue('com.fuchsia.navigate');
});

test("a row's open menu stays with its module when another is indexed above it", async ({ desktop }) => {
  const { page, index, editor } = desktop.window;
  await page.getByRole('button', { name: 'Actions for transit' }).click();
  const manifest = read(desktop.workspace, 'transit/meta/module.json');
  writeFiles(desktop.workspace, { 'bikes/meta/module.json': manifest });
  await expect(index.module('bikes')).toBeVisible();
  await page.getByRole('menuitem', { name: 'Open manifest' }).click();
  await expect(editor.input).toHaveAccessibleName('Editor for transit/meta/module.json');
});

test('arrow keys go back and forth between Logs and Problems', async ({ desktop }) => {
  const { page } = desktop.window;
  const tabs = page.getByRole('tablist', { name: 'Output' });
  await tabs.getByRole('tab', { name: 'Logs' }).focus();
  await page.keyboard.press('ArrowRight');
  await expect(tabs.getByRole('tab', { name: 'Problems', selected: true })).toBeFocused();
  await page.keyboard.press('ArrowLeft');
  await expect(tabs.getByRole('tab', { name: 'Logs', selected: true })).toBeFocused();
});
