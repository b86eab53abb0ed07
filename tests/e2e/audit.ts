import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { expect } from './fixtures.js';

/** What axe finds of serious or critical impact, in both themes. */
export async function audit(page: Page, view: string) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations, passes } = await page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const ending = document.getAnimations().filter(({ effect }) => effect.getTiming().iterations === 1);
      await Promise.allSettled(ending.map(({ finished }) => finished));
      return globalThis.axe.run({ resultTypes: ['violations'] });
    });
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
    expect(passes.length).toBeGreaterThan(0);
    expect.soft(serious, `${view}, ${colorScheme}`).toEqual([]);
  }
}
