import { structuredPatch } from 'diff';

import { plural } from '../../../common/text/words.js';
import { acceptChanges } from '../../../host/scenarios/accept.js';
import type { Services } from '../../../host/services.js';
import type { Rewrite } from '../../../protocol/schemas/scenario-edits.js';

import { paint, plain, print, warn } from '../../output/terminal.js';
import { unlessAborted } from '../../support/interruption.js';
import type { PlannedRun } from './plan.js';

export interface Updated {
  file: string;
  /** The lines that changed, each with its `-` or `+`, in runs that start at a `line`. */
  changes: { line: number; lines: string[] }[];
}

export function changesIn({ file, before, after }: Rewrite): Updated {
  const { hunks } = structuredPatch(file, file, before, after, undefined, undefined, {
    context: 0,
    stripTrailingCr: true,
  });
  return {
    file,
    changes: hunks.map(({ newStart, lines }) => ({
      line: newStart,
      lines: lines.filter((line) => /^[-+]/.test(line)),
    })),
  };
}

export function printChanges({ file, changes }: Updated): void {
  for (const { line, lines } of changes) {
    print(paint('dim', `${plain(file)}:${line}`));
    for (const text of lines) print(paint(text.startsWith('+') ? 'green' : 'red', plain(text)));
  }
}

/** Runs the scenarios, and rewrites what they expect to what their modules now do. */
export async function updateSuite(
  services: Services,
  planned: PlannedRun[],
  { workers, timeout, json }: { workers: number; timeout?: number; json?: boolean },
  signal: AbortSignal,
): Promise<Updated[]> {
  const plans = [...new Set(planned.map(({ plan }) => plan))];
  const accepting = acceptChanges(services, plans, { mode: 'accept', workers, timeoutMs: timeout, signal });
  const { rewrites = [], notes = [] } = (await unlessAborted(signal, accepting)) ?? {};
  const updated = rewrites.map(changesIn);
  notes.forEach(warn);
  if (json) return updated;
  updated.forEach(printChanges);
  print(`${updated.length > 0 ? `\nUpdated ${plural(updated.length, 'file')}` : 'Nothing was updated'}.\n`);
  return updated;
}
