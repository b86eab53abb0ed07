import { posix } from 'node:path';
import { readJson, type JsonReading } from '../../diagnostics/read-json.js';
import {
  isManifestPath,
  isTemplatePath,
  isTypesPath,
  moduleUrl,
  packageRoot,
  SETTINGS_FILE,
  TEMPLATE_FILES,
  TYPES_FILES,
} from '../../manifest/naming.js';
import { readManifest, type ManifestReading } from '../../manifest/read-manifest.js';
import { readTemplate, type TemplateReading } from '../../manifest/template.js';
import type { Diagnostic, FileKind } from '../../protocol/schemas/modules.js';
import { includedPath } from '../../scenario-format/expand-includes.js';
import {
  isScenarioPath,
  readingScenario,
  readScenario,
  type ScenarioReading,
} from '../../scenario-format/read-scenario.js';
import { readTypesFile, type TypesReading } from '../../schema/schema-file.js';
import { runSync, type Incremental } from '../../timing/incremental.js';
import type { DecodedText } from '../fs/encoding.js';
import { isWithin } from '../fs/paths.js';
import { readTextFile } from '../fs/text-file.js';
import { readSettings, type SettingsReading } from '../settings/settings.js';
import { discovering, nothingFound, type FolderLister } from './discovery.js';
import { binaryPath, whyNotRunnable } from './executable.js';
import { SchemaFiles } from './schema-files.js';
import { spellingBelow } from './spelling.js';

export type Source = { decoded: Pick<DecodedText, 'text' | 'fault'> } & (
  | ({ kind: 'manifest'; url: string; root: string } & ManifestReading)
  | ({ kind: 'template' } & TemplateReading)
  | ({ kind: 'types' } & TypesReading)
  | ({ kind: 'schema' } & JsonReading)
  | ({ kind: 'settings' } & SettingsReading)
  | ({ kind: 'scenario' } & ScenarioReading)
);

export function readSource(path: string, kind: FileKind, decoded: Source['decoded']): Source {
  const { text, fault } = decoded;
  switch (kind) {
    case 'manifest':
      return {
        kind,
        decoded,
        url: moduleUrl(path),
        root: packageRoot(path),
        ...readManifest(path, text, fault),
      };
    case 'template':
      return { kind, decoded, ...readTemplate(text, fault) };
    case 'types':
      return { kind, decoded, ...readTypesFile(text, fault) };
    case 'schema':
      return { kind, decoded, ...readJson(text, fault) };
    case 'scenario':
      return { kind, decoded, ...readScenario(path, text, fault) };
    case 'settings':
      return { kind, decoded, ...readSettings(text, fault) };
  }
}

/** A text that was read ahead may never be saved. */
const MOST_READ_AHEAD = 8;
/** A scenario of fewer characters is parsed in a few hundredths of a second. */
const LONG_SCENARIO = 32_000;

/** The workspace's files by absolute path, each parsed without regard to the others. */
export class ParsedFiles {
  readonly files = new Map<string, Source>();
  readonly obstacles = new Map<string, Diagnostic>();
  /** Manifests that attached processes sent, and that are not on disk. */
  readonly announced = new Map<string, Source>();
  /** Files that were asked for by name. They are used even if the settings ignore them. */
  readonly named = new Set<string>();
  readonly schemaFiles = new SchemaFiles();
  private readonly scripts = new Set<string>();
  private readonly executables = new Map<string, Map<string, string | null>>();
  /** The scenarios that `readingAhead` has read, until they are read from the disk. */
  private readonly ahead = new Map<string, Source>();

  /** `root` is the workspace's folder, or null for files that belong to none. */
  constructor(
    readonly root: string | null,
    private readonly lister?: FolderLister,
  ) {}

  kindOf(path: string): FileKind | undefined {
    if (isTemplatePath(path)) return 'template';
    if (isTypesPath(path)) return 'types';
    if (isManifestPath(path)) return 'manifest';
    if (isScenarioPath(path)) return 'scenario';
    return path === `${this.root}/${SETTINGS_FILE}` ? 'settings' : undefined;
  }

  /** Parses the text that a scenario is about to have, so that checking and saving that text take little time. */
  *readingAhead(path: string, text: string): Incremental {
    if (this.alreadyParsed(path, text)) return;
    const reading = yield* readingScenario(path, text);
    this.ahead.delete(path);
    this.ahead.set(path, { kind: 'scenario', decoded: { text }, ...reading });
    for (const oldest of [...this.ahead.keys()].slice(0, -MOST_READ_AHEAD)) this.ahead.delete(oldest);
  }

  /** Reads ahead if the file is a long scenario that has changed. Otherwise it never yields. */
  *readingAheadIfLong(path: string): Incremental {
    const text = isScenarioPath(path) ? readTextFile(path)?.text : undefined;
    if (text && text.length > LONG_SCENARIO && text !== this.files.get(path)?.decoded.text)
      yield* this.readingAhead(path, text);
  }

  /** Like `readSource`, but does not parse a scenario's text again. */
  parse(path: string, kind: FileKind, decoded: Source['decoded']): Source {
    const known = kind === 'scenario' && !decoded.fault ? this.alreadyParsed(path, decoded.text) : undefined;
    return known ? { ...known, decoded } : readSource(path, kind, decoded);
  }

  /** Reads a file again, or all files below a folder. Returns the paths that changed. */
  refresh(start: string, boundary?: string): string[] {
    return runSync(this.refreshing(start, boundary));
  }

  /** Like `refresh`, but yields after each folder and file. */
  *refreshing(start: string, boundary = this.root ?? start): Incremental<string[]> {
    const isWanted = (path: string): boolean => this.kindOf(path) !== undefined;
    // Under another spelling than the disk's, there is nothing, even if the disk ignores case.
    const { files, scripts, obstacles } =
      spellingBelow(boundary)(start) === start
        ? yield* discovering(start, boundary, isWanted, this.lister)
        : nothingFound();
    const changed: string[] = [];
    for (const path of files) {
      yield* this.readingAheadIfLong(path);
      if (this.read(path)) changed.push(path);
      yield;
    }
    changed.push(...this.schemaFiles.refresh(start));
    if (files[0] === start && !this.obstacles.has(start) && !this.executables.has(start)) return changed;

    const present = new Set(files);
    for (const path of this.files.keys()) {
      if (isWithin(start, path) && !present.has(path) && this.files.delete(path)) changed.push(path);
    }
    for (const path of this.obstacles.keys()) {
      if (isWithin(start, path) && !obstacles.has(path) && this.obstacles.delete(path)) changed.push(path);
    }
    for (const [path, obstacle] of obstacles) {
      if (!this.obstacles.has(path)) changed.push(path);
      this.obstacles.set(path, obstacle);
    }
    return this.refreshExecutables(start, scripts) ? [...changed, start] : changed;
  }

  /** Reads a file that was asked for by name, with its templates. A file of no known kind is read as a manifest. */
  include(path: string): void {
    for (const file of [path, ...TEMPLATE_FILES.map((template) => `${packageRoot(path)}/meta/${template}`)]) {
      this.read(file);
      this.named.add(file);
    }
    const source = this.root === null ? this.files.get(path) : undefined;
    for (const { include } of source?.kind === 'scenario' ? (source.scenario?.steps ?? []) : []) {
      const included = include && includedPath(path, include);
      if (included && isScenarioPath(included) && !this.named.has(included)) this.include(included);
    }
    // The file may be a schema. Only the list of types in an enclosing package can tell, so read those lists.
    if (this.root !== null || this.kindOf(path)) return;
    for (let folder = posix.dirname(path); folder.includes('/', 1); folder = posix.dirname(folder))
      for (const list of TYPES_FILES) this.read(`${folder}/meta/${list}`);
  }

  /** The answer is cached until `refresh` is called for the executable. */
  whyNotRunnable(root: string, binary: string | null): string | null {
    if (!binary) return whyNotRunnable(root, binary);
    if (this.scripts.has(`${root}/${binary}`)) return null;
    const path = binaryPath(root, binary);
    const answers = this.executables.get(path) ?? new Map<string, string | null>();
    const question = `${root}\0${binary}`;
    if (!answers.has(question))
      this.executables.set(path, answers.set(question, whyNotRunnable(root, binary)));
    return answers.get(question) ?? null;
  }

  /** Returns whether any module may have gained or lost its executable. */
  private refreshExecutables(start: string, scripts: string[]): boolean {
    const present = new Set(scripts);
    const gone = [...this.scripts].filter((path) => isWithin(start, path) && !present.has(path));
    const forgotten = [...this.executables.keys()].filter((path) => isWithin(start, path));
    for (const path of gone) this.scripts.delete(path);
    for (const path of scripts) this.scripts.add(path);
    for (const path of forgotten) this.executables.delete(path);
    return gone.length + forgotten.length > 0;
  }

  private alreadyParsed(path: string, text: string): Source | undefined {
    return [this.ahead.get(path), this.files.get(path)].find(
      (source) => source?.decoded.text === text && !source.decoded.fault,
    );
  }

  private read(path: string): boolean {
    const decoded = readTextFile(path);
    if (!decoded) return this.files.delete(path);
    const known = this.files.get(path)?.decoded;
    if (known?.text === decoded.text && known.fault?.message === decoded.fault?.message) return false;
    this.files.set(path, this.parse(path, this.kindOf(path) ?? 'manifest', decoded));
    this.ahead.delete(path);
    return true;
  }
}
