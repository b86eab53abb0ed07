import { posix } from 'node:path';
import { compareText } from '../../common/collections.js';
import { diagnosticAtStart, hasErrors, inOrder } from '../../diagnostics/diagnostic-list.js';
import { ModuleIndex, type InvalidManifest } from '../../framework/resolving/module-index.js';
import { assess, mentionsIn } from '../../manifest/assess.js';
import { needsConversion } from '../../manifest/convert.js';
import { ModuleNames, type UnnamedComponent } from '../../manifest/module-names.js';
import { packageRoot, SETTINGS_FILE } from '../../manifest/naming.js';
import { countTypeUses, findSimilarTypes } from '../../manifest/similar-types.js';
import { checkResultTypes, type Template } from '../../manifest/template.js';
import type { Diagnostic, Dialect, FileCheck, FileKind, Module } from '../../protocol/schemas/modules.js';
import { expandScenario, type Library } from '../../scenario-format/expand-includes.js';
import type { Plan } from '../../scenario-format/plan.js';
import {
  checkScenarioModules,
  isFinding,
  isSharedSteps,
  type ScenarioReading,
} from '../../scenario-format/read-scenario.js';
import { checkStepsAgainst } from '../../scenario-format/stale-steps.js';
import { matcherOf } from '../fs/ignore-rules.js';
import { runSync, type Incremental } from '../../timing/incremental.js';
import type { ParsedFiles, Source } from '../scan/parsed-files.js';
import { checkNames, withDefaults, type ModuleSettings, type Settings } from '../settings/settings.js';
import { EntityTypes } from './entity-types.js';
import { declareNamedComponents } from './plain-components.js';
import { packageFolder, UrlOwners } from './url-owners.js';

export interface CatalogFile {
  path: string;
  /** Undefined for a folder or link that could not be looked into. */
  kind: FileKind | undefined;
  dialect: Dialect;
  /** Set for each manifest that declares a module, or seems meant to. */
  url: string | null;
  module: Module | null;
  cannotRun: string | null;
  /** Set for a scenario that has no errors: one for each of its rows. Shared steps have none. */
  plans?: Plan[];
  diagnostics: Diagnostic[];
}

interface CheckedFiles {
  files: CatalogFile[];
  index: ModuleIndex;
}

function nonModule(path: string, kind: FileKind | undefined, diagnostics: Diagnostic[]): CatalogFile {
  return { path, kind, dialect: 'none', url: null, module: null, cannotRun: null, diagnostics };
}

export interface CatalogOptions {
  /** The settings to use while the settings file has errors. */
  fallback?: Settings;
  /** The types as they were, whose names stay known while their list has errors. */
  earlierTypes?: EntityTypes;
  /** Unsaved text, to check in place of its file. */
  overlay?: [string, Source];
}

/** A snapshot of the workspace: each file checked against the others, and the resulting index. */
export class Catalog {
  readonly settings: Settings;
  readonly types: EntityTypes;
  private readonly sources: Map<string, Source>;
  private readonly names: ModuleNames;
  private readonly unnamed: UnnamedComponent[];
  private readonly obstacles: [string, Diagnostic][];
  private readonly owners: UrlOwners;
  private readonly isIgnored: (relative: string) => boolean;
  private readonly templates = new Map<string, Template | 'broken'>();
  private readonly overrides = new Map<string, ModuleSettings>();
  private readonly similarTypes: Map<string, string>;
  private includable: Library | undefined;
  private checked: CheckedFiles | undefined;

  constructor(
    private readonly disk: ParsedFiles,
    { fallback, earlierTypes, overlay }: CatalogOptions = {},
  ) {
    const all = new Map([...disk.files, ...(overlay ? [overlay] : [])]);
    const written = all.get(`${disk.root}/${SETTINGS_FILE}`);
    this.settings =
      (written?.kind === 'settings' ? (written.settings ?? fallback) : undefined) ?? withDefaults({});
    const { ignore, packages } = this.settings;
    this.isIgnored = matcherOf(ignore);
    const counts = ([path, { kind }]: [string, Source]): boolean =>
      ignore.length === 0 ||
      kind === 'settings' ||
      (kind === 'scenario' && isFinding(this.relative(path))) ||
      disk.named.has(path) ||
      !this.ignores(path);
    this.sources = new Map(
      [...[...all].filter(counts), ...disk.announced].sort((a, b) => compareText(a[0], b[0])),
    );
    this.obstacles = [...disk.obstacles].filter(([path]) => !this.ignores(path));
    this.types = new EntityTypes(this.sources, disk, overlay, (path) => this.relative(path), earlierTypes);
    for (const path of this.types.diagnostics.keys()) {
      const schema = disk.kindOf(path) || path === overlay?.[0] ? undefined : disk.schemaFiles.get(path);
      if (schema) this.sources.set(path, { kind: 'schema', ...schema });
    }
    this.unnamed = declareNamedComponents(this.sources, disk.root, this.settings);
    this.owners = new UrlOwners(this.sources, disk.root, packages);

    const typeUses = new Map<string, number>();
    for (const [path, source] of this.sources) {
      if (source.kind === 'template') this.addTemplate(packageRoot(path), source.template);
      else if (source.kind === 'manifest' && source.declaration && !this.owners.copies.has(path))
        countTypeUses(source.declaration.filters, typeUses);
    }
    this.names = new ModuleNames(this.owners.byUrl.keys(), this.unnamed);
    this.similarTypes = findSimilarTypes(typeUses, this.types.schemas.keys());
    for (const [name, override] of Object.entries(this.settings.modules)) {
      const url = this.names.urlOf(name);
      if (url) this.overrides.set(url, override);
    }
  }

  /** In order of path. */
  get files(): CatalogFile[] {
    return (this.checked ?? runSync(this.checkAll())).files;
  }

  get index(): ModuleIndex {
    return (this.checked ?? runSync(this.checkAll())).index;
  }

  manifestOf(url: string): string | undefined {
    return this.owners.byUrl.get(url);
  }

  /** Whether the `ignore` setting covers a path. */
  ignores(path: string): boolean {
    return this.isIgnored(this.relative(path));
  }

  sourceOf(path: string): Source | undefined {
    return this.sources.get(path);
  }

  isAnnounced(path: string): boolean {
    return this.disk.announced.has(path);
  }

  settingsOf(url: string): ModuleSettings {
    return this.overrides.get(url) ?? {};
  }

  /** The `waive` setting of each module, by URL. */
  get waivers(): Record<string, string[]> {
    return Object.fromEntries(
      [...this.overrides].flatMap(([url, { waive }]) => (waive ? [[url, waive]] : [])),
    );
  }

  /** A path as users see it: relative to the workspace. */
  relative(path: string): string {
    return this.disk.root === null ? path : posix.relative(this.disk.root, path) || '.';
  }

  check(path: string, source: Source): FileCheck {
    const checked = this.checkFile(path, this.sources.get(path) ?? source);
    const { dialect, module, diagnostics } =
      source.kind === 'scenario' ? this.withSteps(checked, this.index) : checked;
    return {
      kind: source.kind,
      dialect,
      module,
      diagnostics,
      mentions: source.kind === 'manifest' ? mentionsIn(source) : [],
      convertible: source.kind === 'manifest' && module !== null && needsConversion(source),
    };
  }

  private agentOf(url: string): Module['agent'] {
    if (!this.settings.agents.some((name) => this.names.urlOf(name) === url)) return undefined;
    return this.settingsOf(url).eager ? 'eager' : 'lazy';
  }

  private withModules(reading: ScenarioReading): ScenarioReading {
    return {
      ...reading,
      diagnostics: [...reading.diagnostics, ...checkScenarioModules(reading, this.names, this.settings)],
    };
  }

  private get library(): Library {
    this.includable ??= {
      files: [...this.sources].flatMap(([path, { kind }]) =>
        kind === 'scenario' ? [this.relative(path)] : [],
      ),
      read: (file) => {
        const source = this.sources.get(this.disk.root === null ? file : `${this.disk.root}/${file}`);
        return source?.kind === 'scenario' ? this.withModules(source) : undefined;
      },
    };
    return this.includable;
  }

  private isPackage(folder: string): boolean {
    const root = packageFolder(this.disk.root ?? '', folder);
    return [...this.sources.values()].some(
      (source) => source.kind === 'manifest' && source.root.normalize() === root,
    );
  }

  private addTemplate(root: string, template: Template | null): void {
    const earlier = this.templates.get(root);
    this.templates.set(
      root,
      !template || earlier === 'broken' ? 'broken' : new Map([...template, ...(earlier ?? [])]),
    );
  }

  private checkFile(path: string, source: Source): CatalogFile {
    const { kind } = source;
    if (kind === 'template') {
      const typos = checkResultTypes(source, [...this.types.schemas.keys()]);
      return nonModule(path, kind, inOrder([...source.diagnostics, ...typos]));
    }
    if (kind === 'types' || kind === 'schema')
      return nonModule(path, kind, this.types.diagnostics.get(path) ?? source.diagnostics);
    if (kind === 'scenario') {
      const linked = expandScenario(this.relative(path), source, this.library);
      const diagnostics = inOrder([...this.withModules(source).diagnostics, ...linked.diagnostics]);
      const plans = hasErrors(diagnostics) ? undefined : linked.plans;
      return { ...nonModule(path, kind, diagnostics), plans };
    }
    if (kind === 'settings') {
      const unknownNames = checkNames(source, this.names, (folder) => this.isPackage(folder));
      return nonModule(path, kind, inOrder([...source.diagnostics, ...unknownNames]));
    }
    const { dialect, declaration, root } = source;
    const url = this.owners.urlOf(path, source);
    const original = this.owners.copies.get(path);
    if (original !== undefined) {
      const message = `Git ignores this file, and ${this.relative(original)} has the same URL, so this one is not indexed.`;
      return { ...nonModule(path, kind, [diagnosticAtStart('ignored-copy', message)]), dialect };
    }
    const owner = this.manifestOf(url) ?? path;
    const { command, binary } = this.settingsOf(url);
    const cannotRun =
      declaration && !command && !this.isAnnounced(path)
        ? this.disk.whyNotRunnable(root, binary ?? declaration.binary)
        : null;
    const { module, diagnostics } = assess(source, {
      url,
      urlTakenBy: owner === path ? undefined : this.relative(owner),
      template: this.templates.get(root),
      binary,
      agent: this.agentOf(url),
      cannotRun,
      similarTypes: this.similarTypes,
    });
    const meantAsModule = dialect !== 'none' || declaration !== null || hasErrors(diagnostics);
    return { path, kind, dialect, url: meantAsModule ? url : null, module, cannotRun, diagnostics };
  }

  /** Computes `files` and `index`, and yields after each file. Otherwise their first use computes them in one go. */
  *checkAll(): Incremental<CheckedFiles> {
    const files: CatalogFile[] = [];
    const modules: Module[] = [];
    const invalid: InvalidManifest[] = [];
    for (const [path, source] of this.sources) {
      yield;
      const file = this.checkFile(path, source);
      files.push(file);
      if (file.module) modules.push(file.module);
      const error = file.module ? undefined : file.diagnostics.find(({ severity }) => severity === 'error');
      if (error && file.url && source.kind === 'manifest') {
        invalid.push({
          url: file.url,
          actions: source.actions,
          problem: `${this.relative(path)}:${error.line}:${error.column}: ${error.message}`,
        });
      }
    }
    for (const [path, obstacle] of this.obstacles) files.push(nonModule(path, undefined, [obstacle]));
    files.sort((a, b) => compareText(a.path, b.path));
    const index = new ModuleIndex(modules, invalid, this.types.schemas, this.unnamed);
    this.checked = { files: files.map((file) => this.withSteps(file, index)), index };
    return this.checked;
  }

  /** Adds the diagnostics of a scenario's steps, which need the finished index. */
  private withSteps(file: CatalogFile, index: ModuleIndex): CatalogFile {
    const source = file.plans && !isSharedSteps(file.path) ? this.sources.get(file.path) : undefined;
    // A scenario that is checked outside any workspace has no modules to check its steps against.
    if (source?.kind !== 'scenario' || (this.disk.root === null && index.modules.length === 0)) return file;
    return {
      ...file,
      diagnostics: inOrder([...file.diagnostics, ...checkStepsAgainst(source, index, this.settings)]),
    };
  }
}
