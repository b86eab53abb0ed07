import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { DesktopApp } from 'storyscope/playwright';
import { expect } from './fixtures.js';

/** Answers Electron's save dialog, which Playwright cannot drive. */
export function answerSaveDialog({ app }: DesktopApp, path: string) {
  return app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, path);
}

export async function savingTo(desktop: DesktopApp, path: string, click: () => Promise<void>) {
  const identity = () => statSync(path, { throwIfNoEntry: false })?.ino;
  const before = identity();
  mkdirSync(dirname(path), { recursive: true });
  await answerSaveDialog(desktop, path);
  await click();
  await expect.poll(identity).not.toBe(before);
}

export function panelOf({ window: { page } }: DesktopApp) {
  const root = page.getByRole('region', { name: 'Scenario', exact: true });
  const sidebar = page.getByRole('region', { name: 'Scenario list' });
  const steps = root.getByRole('list', { name: 'Steps' }).locator('> li');
  const dialog = page.getByRole('dialog');
  const press = (name: string) => root.getByRole('button', { name, exact: true }).click();
  return {
    root,
    sidebar,
    dialog,
    steps,
    press,
    state: root.getByRole('status', { name: 'State of the run' }),
    rows: sidebar.getByRole('listitem'),
    results: sidebar.getByRole('status', { name: 'Results' }),
    open: async (name: string) => {
      await page.getByRole('tab', { name: 'Scenarios' }).click();
      await page.getByRole('list', { name: 'Scenarios' }).getByRole('button', { name }).click();
      await expect(root.getByRole('heading', { level: 2 })).toContainText(name);
    },
    /** Steps are counted from 1, as the window counts them. */
    lookAt: (step: number) =>
      steps
        .nth(step - 1)
        .getByRole('button')
        .first()
        .click(),
    choose: async (step: number | 'scenario', name: string) => {
      await press(step === 'scenario' ? 'Scenario actions' : `Actions for step ${step}`);
      await page.getByRole('menuitem', { name }).click();
    },
    confirm: async (name: string, text?: string) => {
      if (text !== undefined) await dialog.getByRole('textbox').first().fill(text);
      await dialog.getByRole('button', { name, exact: true }).click();
      await expect(dialog).toBeHidden();
    },
  };
}
