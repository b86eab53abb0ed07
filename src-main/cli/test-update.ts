import { structuredPatch } from 'diff';
import { plural } from '../common/words.js';
import type { Host } from '../host/host.js';
import type { Rewrite } from '../protocol/scenario-edits.js';
import { agreedEdits, tryRevising, type Trial } from '../scenario/updating/update.js';
import { rewriteScenarios } from '../workspace/rewrite-scenarios.js';
import { paint, plain, print, warn } from './terminal.js';
import { sideBySide, type PlannedRun } from './test-suite.js';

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
  { services: { call, workspace, framework } }: Host,
  planned: PlannedRun[],
  { workers, timeout, json }: { workers: number; timeout?: number; json?: boolean },
): Promise<Updated[]> {
  const { catalog } = workspace;
  const trials: Trial[] = [];
  await sideBySide([...new Set(planned)], workers, async ({ plan }, index) => {
    const story = framework.freeName(`update-${index + 1}`);
    trials[index] = await tryRevising(plan, {
      call,
      story,
      mode: 'accept',
      workspace: workspace.root,
      timeoutMs: timeout,
    });
  });
  // What differed before a crash or an error may have been its first sign.
  const faulted = trials.filter((trial) => trial.faulted);
  const { edits, notes } = agreedEdits(trials.filter((trial) => !faulted.includes(trial)));
  const updated = rewriteScenarios(workspace, catalog, edits).map(changesIn);
  for (const { report } of faulted)
    warn(
      `${report.file} is not updated for "${report.name}": a crash or an unexpected error is never accepted.`,
    );
  notes.forEach(warn);
  if (json) return updated;
  updated.forEach(printChanges);
  print(`${updated.length > 0 ? `\nUpdated ${plural(updated.length, 'file')}` : 'Nothing was updated'}.\n`);
  return updated;
}
