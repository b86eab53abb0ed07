import { test, type Page } from '@playwright/test';
import axe from 'axe-core';
import { expect, IS_SOAK } from './fixtures.js';

const BOTH_THEMES = ['light', 'dark'] as const;
/** Colours do not depend on the size, so the large window is checked in one theme unless all four are asked for. */
const LOOKS = [
  { size: { width: 1024, height: 680 }, themes: BOTH_THEMES },
  {
    size: { width: 1920, height: 1080 },
    themes: IS_SOAK || process.env.PICTURES ? BOTH_THEMES : (['dark'] as const),
  },
];

async function seriousViolations(page: Page) {
  const { violations, passes } = await page.evaluate(async () => {
    // A new theme is noticed as a frame begins, and Monaco colours its lines again later in that frame.
    await new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)));
    const ending = document.getAnimations().filter(({ effect }) => effect.getTiming().iterations === 1);
    await Promise.allSettled(ending.map(({ finished }) => finished));
    return globalThis.axe.run({ resultTypes: ['violations'] });
  });
  expect(passes.length).toBeGreaterThan(0);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/**
 * In both themes, in a small window and a large one: axe finds nothing serious, and nothing sticks out of the window.
 * With PICTURES set to a folder, it leaves a screenshot of each there.
 */
export async function audit(page: Page, view: string) {
  test.setTimeout(test.info().timeout + 30_000);
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const before = await page.evaluate(() => ({ width: innerWidth, height: innerHeight }));
  for (const { size, themes } of LOOKS) {
    await page.setViewportSize(size);
    for (const colorScheme of themes) {
      const name = `${view}, ${size.width}, ${colorScheme}`;
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      expect.soft(await seriousViolations(page), name).toEqual([]);
      if (process.env.PICTURES) await page.screenshot({ path: `${process.env.PICTURES}/${name}.png` });
    }
    const whole = await page
      .locator('html')
      .evaluate((html) => ({ width: html.scrollWidth, height: html.scrollHeight }));
    expect.soft(whole, view).toEqual(size);
  }
  await page.setViewportSize(before);
}
