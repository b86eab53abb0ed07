import { groupBy } from '../../../common/collections.js';
import type { Store } from '../../../store/store.js';
import type { TrackedFile } from '../../../store/tracked-files.js';
import type { Catalog } from '../../../workspace/catalog/catalog.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { planHash, stepHashes } from '../fingerprints.js';
import { listedScenariosOf, type ListedScenario } from '../scenario-list.js';
import { checksIn, followChecks } from './checks.js';
import { adoptEarlierRuns } from './earlier-formats.js';
import { editionOf, findMissing, followRows, outlineSteps, unrunFile, type Plans } from './files.js';

/** A scenario, or one row of it, that has been run. */
export interface Tracked {
  /** Its results and verdicts are stored under this id. */
  id: string;
  /** It is updated in place when the file is renamed or edited. */
  source: TrackedFile;
}

/** The plans of each scenario file; undefined for a file with errors. */
function plansByFile(catalog: Catalog): Map<string, Plans | undefined> {
  return new Map(
    [...groupBy(listedScenariosOf(catalog), ({ file }) => file)].map(([file, entries]) => {
      const [first, ...others] = entries.flatMap(({ plan }) => plan ?? []);
      return [file, first && [first, ...others]];
    }),
  );
}

/**
 * Gives each scenario an id that outlasts edits and renames. Nothing is written into users' files for that: at each
 * change of the workspace, its scenarios are compared with a stored outline of what they were.
 */
export class ScenarioTracker {
  private readonly present = new Map<string, TrackedFile>();
  /** Newest first. A file that is gone is remembered, since an undo or another branch may bring it back. */
  private gone: TrackedFile[] = [];
  private followed: Catalog | undefined;

  constructor(
    private readonly store: Store,
    private readonly workspace: Workspace,
  ) {
    workspace.changed.subscribe(() => this.followed && this.follow());
  }

  find({ file, plan }: ListedScenario): Tracked | undefined {
    this.follow();
    const source = this.present.get(file);
    const row = source?.rows[(plan?.row ?? 1) - 1];
    return source && row?.row === (plan?.row ?? null) ? { id: row.id, source } : undefined;
  }

  /** Call it before a scenario's first run. */
  track(entry: ListedScenario): Tracked | undefined {
    const found = this.find(entry);
    if (found) return found;
    const files = plansByFile(this.workspace.catalog);
    this.noteUnrun(files);
    const source = this.present.get(entry.file);
    const plans = files.get(entry.file);
    if (source && plans) this.update(source, plans);
    return this.find(entry);
  }

  /** Call it before a new scenario is written, so that it is never taken for a deleted one. */
  noteNewFile(file: string): void {
    this.follow();
    const earlier = this.present.get(file);
    if (earlier) this.setAside(earlier);
    this.keep(unrunFile(file));
  }

  private follow(): void {
    const { catalog } = this.workspace;
    if (this.followed === catalog) return;
    const files = plansByFile(catalog);
    if (!this.followed) this.load(files);
    this.followed = catalog;
    if (this.present.size + this.gone.length === 0) return;

    const vanished = [...this.present.values()].filter(({ file }) => !files.has(file));
    const missing = [...vanished, ...this.gone].filter(({ rows }) => rows.length > 0);
    const appeared = [...files].flatMap(([file, plans]) => (plans && !this.present.has(file) ? [plans] : []));
    const found = findMissing(missing, appeared, ({ rows }, check) =>
      rows.some(({ id }) => this.store.verdicts.failedIn(id).has(check)),
    );
    for (const tracked of vanished) this.setAside(tracked);
    for (const [file, plans] of files) {
      const tracked = this.present.get(file) ?? found.get(file);
      if (plans && tracked?.rows.length && (tracked.isGone || tracked.edition !== editionOf(plans)))
        this.update(tracked, plans);
    }
    this.gone = this.gone.filter(({ isGone }) => isGone);
    this.noteUnrun(files);
  }

  private load(files: Map<string, Plans | undefined>): void {
    const { trackedFiles, results, verdicts } = this.store;
    const known = trackedFiles.read();
    const adopted = adoptEarlierRuns(this.store, known);
    for (const tracked of known) {
      tracked.rows = tracked.rows.filter(
        ({ id, isGone }) =>
          !(isGone || tracked.isGone) || results.of(id).length + verdicts.failedIn(id).size > 0,
      );
      if (!tracked.isGone) this.present.set(tracked.file, tracked);
      else if (tracked.rows.length > 0) this.gone.unshift(tracked);
      else trackedFiles.drop(tracked);
    }
    for (const tracked of adopted) this.keep(tracked);
    if (adopted.length > 0) this.noteUnrun(files);
  }

  /** A file that is known to have been here already cannot be the new name of another. */
  private noteUnrun(files: Map<string, Plans | undefined>): void {
    for (const [file, plans] of files) if (plans && !this.present.has(file)) this.keep(unrunFile(file));
  }

  private update(tracked: TrackedFile, plans: Plans): void {
    const [first] = plans;
    const rows = followRows(tracked.rows, plans);
    const earlier = new Map(tracked.rows.map((row) => [row.id, row]));
    // A result does not go out of date because its file or its row has moved.
    for (const [index, plan] of plans.entries()) {
      const old = earlier.get(rows[index]?.id ?? '');
      if (!old || (tracked.file === plan.file && old.row === plan.row)) continue;
      const unmoved = { ...plan, file: tracked.file, row: old.row, name: old.name };
      this.store.results.replaceEdition(old.id, planHash(unmoved), planHash(plan));
    }
    tracked.file = first.file;
    tracked.isGone = false;
    tracked.edition = editionOf(plans);
    tracked.steps = outlineSteps(stepHashes(first));
    tracked.rows = rows;
    tracked.checks = followChecks(tracked.checks, checksIn(first));
    this.keep(tracked);
  }

  private keep(tracked: TrackedFile): void {
    this.present.set(tracked.file, tracked);
    this.store.trackedFiles.keep(tracked);
  }

  private setAside(tracked: TrackedFile): void {
    this.present.delete(tracked.file);
    if (tracked.rows.length === 0) return this.store.trackedFiles.drop(tracked);
    tracked.isGone = true;
    this.gone.unshift(tracked);
    this.store.trackedFiles.keep(tracked);
  }
}
