import { structuredPatch } from 'diff';
import { forEachConcurrently } from '../../../common/collections.js';
import { plural } from '../../../common/text/words.js';
import type { Host } from '../../../host/host.js';
import type { Rewrite } from '../../../protocol/schemas/scenario-edits.js';
import { agreedEdits, tryRevising, withSharers, type RevisedRun } from '../../../scenario/accept/update.js';
import type { Plan } from '../../../scenario-format/plan.js';
import { rewriteScenarios } from '../../../workspace/edit/rewrite-scenarios.js';
import { paint, plain, print, warn } from '../../output/terminal.js';
import type { PlannedRun } from './suite.js';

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
  const trials: RevisedRun[] = [];
  const attempt = (plan: Plan): Promise<RevisedRun> => {
    const { id: story } = framework.open(framework.freeName('update'));
    return tryRevising(plan, { call, story, mode: 'accept', workspace: workspace.root, timeoutMs: timeout });
  };
  const chosen = [...new Set(planned.map(({ plan }) => plan))];
  await forEachConcurrently(chosen, workers, async (plan, index) => {
    trials[index] = await attempt(plan);
  });
  // What differed before a crash or an error may have been its first sign.
  const faulted = trials.filter((trial) => trial.faulted);
  const others = catalog.files.flatMap(({ plans = [] }) => plans).filter((plan) => !chosen.includes(plan));
  const voters = await withSharers(
    trials.filter((trial) => !trial.faulted),
    others,
    attempt,
  );
  const { edits, notes } = agreedEdits(voters.filter((trial) => !trial.faulted));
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
