import { Emitter } from '../common/emitter.js';
import type { Secrets } from '../common/secrets/secrets.js';
import { isSourceName } from '../common/source-names.js';
import type { WorkspaceView } from '../framework/host-interfaces.js';
import type { ModuleIndex } from '../framework/resolving/module-index.js';
import { baseName, SETTINGS_FILE } from '../manifest/naming.js';
import { invalidCommand } from '../protocol/errors.js';
import type { FileCheck, FileKind } from '../protocol/schemas/modules.js';
import type { Json } from '../protocol/values.js';
import { Catalog } from './catalog/catalog.js';
import { DeclarationsFile } from './catalog/declarations-file.js';
import { GIT_IGNORE_FILE } from './fs/ignore-rules.js';
import { workspaceRoot } from './root.js';
import { readAnnouncement } from './scan/announced-manifest.js';
import { runInBackground, whileWanted, type Incremental } from '../timing/incremental.js';
import { ParsedFiles, type Source } from './scan/parsed-files.js';
import { Watcher } from './scan/watcher.js';
import { SecretValues } from './settings/secret-values.js';
import type { Settings } from './settings/settings.js';

/** Past this many changes at once, one walk of the tree is cheaper than one look at each. */
const RESCAN_THRESHOLD = 200;
/** Enough for some 250 modules, so that most workspaces are read before anything else happens. */
const STEPS_AT_ONCE = 1000;

/** A folder of modules, read once and then, if asked, kept in step with the disk. */
export class Workspace implements WorkspaceView {
  /** Emitted when the catalog is replaced, with the paths whose content changed. */
  readonly changed = new Emitter<string[]>();
  /** Emitted when any file changes, source code included. The declarations file has its own emitter. */
  readonly touched = new Emitter<string[]>();
  readonly declarationsTouched = new Emitter<void>();
  readonly declarations: DeclarationsFile;
  readonly secretValues: SecretValues;
  readonly root: string;
  readonly sources: ParsedFiles;
  catalog: Catalog;
  /** Resolves when the whole workspace has been read. Until then, the catalog has only the settings. */
  readonly ready: Promise<void>;
  private readonly watcher: Watcher | undefined;
  /** The paths that changed during the first scan. Undefined after that scan. */
  private changedMeanwhile: Set<string> | undefined;
  /** The files that a type has referred to. One may be open in the editor when its type breaks or goes. */
  private readonly formerSchemas = new Set<string>();
  private isClosed = false;

  /** With `onWatchError`, reads in the background and watches until `close`. Without it, reads once, synchronously. */
  constructor(
    folder: string,
    private readonly onWatchError?: (error: unknown) => void,
  ) {
    this.root = workspaceRoot(folder);
    this.declarations = new DeclarationsFile(this.root);
    this.secretValues = new SecretValues(this.root);
    this.watcher =
      onWatchError &&
      new Watcher(this.root, { changed: (paths) => this.follow(paths), failed: onWatchError });
    this.sources = new ParsedFiles(this.root, this.watcher?.list);
    this.sources.refresh(this.watcher ? `${this.root}/${SETTINGS_FILE}` : this.root);
    this.catalog = new Catalog(this.sources);
    const reading = whileWanted(this.reading(), () => !this.isClosed);
    this.ready = this.watcher ? runInBackground(reading, STEPS_AT_ONCE) : Promise.resolve();
  }

  get index(): ModuleIndex {
    return this.catalog.index;
  }

  get settings(): Settings {
    return this.catalog.settings;
  }

  /** All that is masked, which includes the passwords that were typed into pages. */
  get secrets(): Secrets {
    return this.secretValues.of(this.settings.secrets).all;
  }

  /** Those of the settings. Only they can stand in a scenario, and only they reach modules. */
  get namedSecrets(): Secrets {
    return this.secretValues.of(this.settings.secrets).named;
  }

  /** Reads and watches everything again, after the root folder may have been replaced. */
  startOver(): void {
    this.watcher?.clear();
    this.refresh([this.root]);
  }

  refresh(paths: string[]): void {
    const changed = paths.flatMap((path) => this.sources.refresh(path));
    if (changed.length > 0 || paths.some((path) => baseName(path) === GIT_IGNORE_FILE))
      this.rebuild(changed.filter((path) => this.kindOf(path)));
  }

  /** A file is a schema if a type refers to it, or did. Every other kind of file is known by its name. */
  kindOf(path: string): FileKind | undefined {
    const isSchema = this.catalog.sourceOf(path)?.kind === 'schema' || this.formerSchemas.has(path);
    return this.sources.kindOf(path) ?? (isSchema ? 'schema' : undefined);
  }

  /** A schema may have lost its type since its text was typed, and the editor must still open it. */
  noteDrafts(files: string[]): void {
    for (const file of files) if (!isSourceName(file)) this.formerSchemas.add(`${this.root}/${file}`);
  }

  /** Indexes a manifest that is not on disk, until it is withdrawn or announced anew. */
  announce(name: string | undefined, manifest: Json): { url: string; warnings: string[]; withdraw(): void } {
    const { path, url, source } = readAnnouncement(this.root, name, manifest);
    const owner = this.catalog.manifestOf(url) ?? path;
    if (owner !== path)
      throw invalidCommand(
        `${this.catalog.relative(owner)} already has the URL ${url}. Attach without a manifest, or under another name.`,
      );
    const { announced } = this.sources;
    announced.set(path, source);
    this.rebuild([]);
    const withdraw = (): void => {
      if (announced.get(path) === source && announced.delete(path)) this.rebuild([]);
    };
    return { url, warnings: source.diagnostics.map(({ message }) => message), withdraw };
  }

  /** Parses a scenario's new text in the background. A later `check` or `refresh` of that text does not parse it again. */
  readAhead(path: string, text: string): Promise<void> {
    return runInBackground(this.sources.readingAhead(path, text));
  }

  /** Like `refresh`, but parses long scenarios in the background. With none among the paths, it is done at once. */
  refreshInBackground(paths: string[]): Promise<void> {
    return runInBackground(this.refreshing(paths));
  }

  /** Checks text as if it were saved at `path`. */
  check(path: string, kind: FileKind, decoded: Source['decoded']): FileCheck {
    const source = this.sources.parse(path, kind, decoded);
    const catalog = new Catalog(this.sources, { fallback: this.settings, overlay: [path, source] });
    return catalog.check(path, source);
  }

  close(): void {
    this.isClosed = true;
    this.watcher?.close();
  }

  private *reading(): Incremental {
    const meanwhile = new Set<string>();
    this.changedMeanwhile = meanwhile;
    yield* this.sources.refreshing(this.root);
    const catalog = new Catalog(this.sources);
    yield* catalog.checkAll();
    this.catalog = catalog;
    this.changedMeanwhile = undefined;
    if (meanwhile.size > 0) this.follow([...meanwhile]);
  }

  private *refreshing(paths: string[]): Incremental {
    for (const path of paths) yield* this.sources.readingAheadIfLong(path);
    if (!this.isClosed) this.refresh(paths);
  }

  private follow(paths: string[]): void {
    const { changedMeanwhile } = this;
    if (changedMeanwhile) return paths.forEach((path) => changedMeanwhile.add(path));
    runInBackground(this.following(paths)).catch((error: unknown) => this.onWatchError?.(error));
  }

  private *following(paths: string[]): Incremental {
    const rules = paths.filter((path) => baseName(path) === GIT_IGNORE_FILE);
    yield* this.refreshing(paths.length > RESCAN_THRESHOLD ? [this.root, ...rules] : paths);
    const others = paths.filter((path) => !this.declarations.covers(path));
    if (others.length < paths.length) this.declarationsTouched.emit();
    if (others.length > 0) this.touched.emit(others);
  }

  private rebuild(changed: string[]): void {
    const earlierTypes = this.catalog.types;
    for (const path of earlierTypes.diagnostics.keys())
      if (this.catalog.sourceOf(path)?.kind === 'schema') this.formerSchemas.add(path);
    this.catalog = new Catalog(this.sources, { fallback: this.settings, earlierTypes });
    this.changed.emit(changed);
  }
}
