// Databases before format 4 stored each run under its file and row, and a verdict only in the run that was judged.
import { groupBy } from '../../../common/collections.js';
import type { ResultSummary, StoredReport } from '../../../store/results.js';
import type { Store } from '../../../store/store.js';
import type { TrackedFile, TrackedRow } from '../../../store/tracked-files.js';
import { shortHash } from '../fingerprints.js';
import { checkNumbers, followChecks, outlineChecks, withCheckNumbers } from './checks.js';
import { outlineSteps, unrunFile } from './files.js';

const placeOf = (id: string): [file: string, row: number | null] => JSON.parse(id) as [string, number | null];

/** Goes through a file's runs in order of time. That also finds a failed check that later runs did not reach. */
function replayRuns({ results, verdicts }: Store, file: string, ids: string[]): TrackedFile {
  const tracked = unrunFile(file);
  const runs = ids.flatMap((id) => {
    const all = results.of(id);
    const hasFailures = all.some(({ failedAt }) => failedAt !== null);
    return (hasFailures ? all : all.slice(0, 1)).map((summary) => ({ id, summary }));
  });
  const latest = new Map<string, { summary: ResultSummary; stored: StoredReport }>();
  for (const { id, summary } of runs.sort((a, b) => a.summary.id - b.summary.id)) {
    const stored = results.report(summary.id);
    if (!stored) continue;
    const { report, marks } = stored;
    const checks = report.steps.map(({ manual, title }) =>
      manual ? { title, given: shortHash([]) } : undefined,
    );
    tracked.steps = outlineSteps(marks);
    tracked.checks = followChecks(tracked.checks, outlineChecks(marks, checks));
    for (const [index, number] of checkNumbers(tracked.checks)) {
      const step = report.steps[index];
      if (!step?.failure && (step?.state === 'passed' || step?.state === 'failed'))
        verdicts.give(id, number, step.state, step.note);
    }
    latest.set(id, { summary, stored: { report, marks: withCheckNumbers(marks, tracked.checks) } });
  }
  tracked.rows = [...latest].map(([id, { summary, stored }]): TrackedRow => {
    results.keep(id, summary, stored, summary.id);
    return { id, row: placeOf(id)[1], name: stored.report.name, cells: '', isGone: false };
  });
  return tracked;
}

/** Starts to track the files of runs that no `known` file has, and stores the verdicts that those runs hold. */
export function adoptEarlierRuns(store: Store, known: TrackedFile[]): TrackedFile[] {
  const tracked = new Set(known.flatMap(({ rows }) => rows.map(({ id }) => id)));
  const ids = store.results.scenarios().filter((id) => id.startsWith('[') && !tracked.has(id));
  return [...groupBy(ids, (id) => placeOf(id)[0])].map(([file, rows]) => replayRuns(store, file, rows));
}
