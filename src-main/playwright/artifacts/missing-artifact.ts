import { stripVTControlCharacters } from 'node:util';
import type { TestInfo } from '@playwright/test';

const printed = new Set<string>();

/** Says why a test will lack something that its options ask for: in its report, and once on the terminal. */
export function explainMissing(testInfo: TestInfo, artifact: 'trace' | 'video', why: string): void {
  const description = stripVTControlCharacters(why);
  testInfo.annotations.push({ type: `no ${artifact} of the window`, description });
  if (!printed.has(description)) console.warn(`Storyscope: no ${artifact} of the window. ${description}`);
  printed.add(description);
}
