import type { Diagnostic, TextEdit } from '../protocol/schemas/modules.js';
import { applyTextEdits } from './json-edits.js';

/** One round of fixes can reveal more problems. No real file needs this many rounds. */
const MOST_ROUNDS = 100;

/** Applies every safe fix, and those that they uncover. Returns the text and the titles of the fixes. */
export function fixAll(
  original: string,
  diagnose: (text: string) => Diagnostic[],
): { text: string; applied: string[] } {
  let text = original;
  const applied: string[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edits: TextEdit[] = [];
    for (const { fixes } of diagnose(text)) {
      const fix = fixes.find(({ safe }) => safe);
      // A fix that touches an earlier fix's text waits for the next round, where it is computed again.
      if (!fix || fix.edits.some((edit) => edits.some((other) => touches(edit, other)))) continue;
      edits.push(...fix.edits);
      applied.push(fix.title);
    }
    if (edits.length === 0) break;
    text = applyTextEdits(text, edits);
  }
  return { text, applied };
}

function touches(a: TextEdit, b: TextEdit): boolean {
  return a.offset <= b.offset + b.length && b.offset <= a.offset + a.length;
}
