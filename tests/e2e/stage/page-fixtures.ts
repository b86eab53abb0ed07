import type { ConsoleWindow } from 'storyscope/playwright';
import { pageModule } from '../../support/pages.js';
import { expect, writeFiles } from '../fixtures.js';

/** Adds modules with pages to a workspace that is open, and shows the Stage once a story has begun. */
export async function addPageModules(window: ConsoleWindow, workspace: string, files: object = {}) {
  writeFiles(workspace, {
    ...pageModule('aa', { placeholder_color: '#123456' }),
    ...pageModule('ab'),
    ...files,
  });
  for (const name of ['aa', 'ab']) await expect(window.index.module(name)).toBeVisible();
}

/** Evaluates an expression in the page of a surface. */
export const inPage = ({ stage }: ConsoleWindow, path: string, code: string) =>
  stage
    .surface(path)
    .frame()
    .locator('html')
    .evaluate((_, text) => globalThis.eval(text), code);
