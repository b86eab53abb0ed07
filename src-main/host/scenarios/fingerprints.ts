// Tells whether a scenario, a step of it or the modules' code is as it was when a result was stored.
import { statSync } from 'node:fs';
import { align } from '../../common/diff/align.js';
import { isCodeName } from '../../common/source-names.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import { initialReport } from '../../scenario/runner/initial-report.js';
import type { Plan } from '../../scenario-format/plan.js';
import type { StoredReport } from '../../store/results.js';
import { hashOf } from '../../workspace/fs/editable-file.js';
import { discover } from '../../workspace/scan/discovery.js';
import type { Workspace } from '../../workspace/workspace.js';

type Marks = StoredReport['marks'];

export const shortHash = (value: unknown): string => hashOf(JSON.stringify(value ?? null)).slice(0, 16);
const cache = new WeakMap<Plan, string>();
/** The rows of a scenario share their steps. */
const writtenSteps = new WeakMap<Plan['steps'], string>();

/** The hash ignores the file's comments, its layout and the other rows of data. */
export function planHash(plan: Plan): string {
  const known = cache.get(plan);
  if (known !== undefined) return known;
  const { steps, ...rest } = plan;
  const written =
    writtenSteps.get(steps) ??
    JSON.stringify(
      steps.map(({ step, scopes }) => [step, scopes.map(({ defaults, given }) => [defaults, given])]),
    );
  writtenSteps.set(steps, written);
  const edition = hashOf(`${JSON.stringify(rest).slice(0, -1)},"steps":${written}}`).slice(0, 16);
  cache.set(plan, edition);
  return edition;
}

export function stepHashes({ steps }: Plan): Marks {
  return steps.map(({ step }) => [
    shortHash({ ...step, title: undefined, expect: undefined }),
    shortHash(step.expect),
  ]);
}

const CHECK = 'check ';

/** Stands for the hash of a manual check's action, so that the check keeps its result when it is retitled or moved. */
export const checkMark = (number: number): string => `${CHECK}${number}`;

/** Hashes the sizes and modification times of source and JSON files, without reading them. */
export function sourcesHash({ root, index }: Workspace): string {
  const { files } = discover(root, root, (path) => isCodeName(path) || path.endsWith('.json'));
  const stamps = files.sort().map((path) => {
    const { size, mtimeMs } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return [path, size, mtimeMs];
  });
  return shortHash([stamps, index.modules]);
}

/** For each present step, its position in an earlier version. Undefined for a new step, and for a moved action. */
export function earlierPositions(now: Marks, earlier: Marks): (number | undefined)[] {
  const actions = (all: Marks): string[] => all.map(([action]) => action);
  const checks = new Map(
    actions(earlier).flatMap((action, index) => (action.startsWith(CHECK) ? [[action, index] as const] : [])),
  );
  return align(actions(earlier), actions(now)).flatMap(({ same, start, after }) =>
    after.map((action, index) => (same ? start + index : checks.get(action))),
  );
}

/**
 * The plan's current steps, each with its earlier result. A step whose expectations changed keeps only its place on
 * the timeline.
 */
export function carriedOver(
  plan: Plan,
  now: Marks,
  { report, marks }: StoredReport,
  outOfDate: boolean,
): RunReport {
  const present = initialReport(plan);
  const places = earlierPositions(now, marks);
  const steps = present.steps.map((step, index) => {
    const place = places[index] ?? -1;
    const old = report.steps[place];
    if (!old) return step;
    const { state, note, failure, durationMs, seq, until } = old;
    return {
      ...step,
      seq,
      until,
      ...(marks[place]?.[1] === now[index]?.[1] && { state, note, failure, durationMs }),
    };
  });
  const { story, state, startedAt, durationMs, pages } = report;
  return { ...present, story, state, startedAt, durationMs, pages, outOfDate, steps };
}
