// Follows a scenario's file through a rename, and its rows of data through edits.
import { randomUUID } from 'node:crypto';
import { sameJson } from '../../../common/json/same-json.js';
import type { Plan } from '../../../scenario-format/plan.js';
import type { StoredReport } from '../../../store/results.js';
import type { TrackedFile, TrackedRow } from '../../../store/tracked-files.js';
import { planHash, shortHash, stepHashes } from '../fingerprints.js';
import { checksIn } from './checks.js';
import { likenessOf, pairUp } from './pair-up.js';

export type Plans = [Plan, ...Plan[]];

export function unrunFile(file: string): TrackedFile {
  return { file, isGone: false, edition: '', steps: [], rows: [], checks: [] };
}

export function outlineSteps(marks: StoredReport['marks']): string[] {
  return marks.map((hashes) => hashes.join(''));
}

export function editionOf(plans: Plans): string {
  return shortHash([planHash(plans[0]), plans.map(({ cells }) => cells)]);
}

/** Which `missing` file, if any, each file that has just appeared is: one that has come back, or been renamed. */
export function findMissing(
  missing: TrackedFile[],
  appeared: Plans[],
  hasFailed: (tracked: TrackedFile, check: number) => boolean,
): Map<string, TrackedFile> {
  if (missing.length === 0) return new Map();
  const outlines = appeared.map(([plan]) => ({
    plan,
    steps: outlineSteps(stepHashes(plan)),
    checks: new Set(checksIn(plan).map(({ mark }) => mark)),
  }));
  const pairs = pairUp(missing, outlines, [
    (old, { steps }) => !old.isGone && sameJson(old.steps, steps),
    {
      likeness: (old, { plan, steps }) =>
        old.file === plan.file ? likenessOf(new Set(old.steps), new Set(steps)) : 0,
    },
    (old, { plan, checks }) =>
      old.file === plan.file &&
      old.checks.some(({ mark }, number) => checks.has(mark) && hasFailed(old, number)),
    (old, { steps }) => sameJson(old.steps, steps),
    // It was renamed and edited too. Its name is the same, or the old file went at the same moment.
    {
      likeness: (old, { plan, steps }) =>
        !old.isGone || old.rows[0]?.name === plan.name ? likenessOf(new Set(old.steps), new Set(steps)) : 0,
    },
  ]);
  return new Map([...pairs].map(([{ plan }, old]) => [plan.file, old]));
}

/** A row for each plan, with the id of the `known` row that it is. The rows that are gone come last. */
export function followRows(known: TrackedRow[], plans: Plans): TrackedRow[] {
  const rows = plans.map(({ row, name, cells }) => ({ row, name, cells: shortHash(cells), isGone: false }));
  const pairs = pairUp(known, rows, [
    (old, { cells, row }) => old.cells === cells && old.row === row && !old.isGone,
    (old, { cells }) => old.cells === cells,
    (old, { row }) => (old.row ?? 1) === (row ?? 1) && !old.isGone,
  ]);
  const paired = new Set(pairs.values());
  return [
    ...rows.map((row) => ({ ...row, id: pairs.get(row)?.id ?? randomUUID() })),
    ...known.filter((old) => !paired.has(old)).map((old) => ({ ...old, isGone: true })),
  ];
}
