import { posix } from 'node:path';
import { compareText } from '../common/collections.js';
import { ModuleIndex, type InvalidManifest } from '../framework/resolving/module-index.js';
import { assess, mentionsIn } from '../manifest/assess.js';
import { needsConversion } from '../manifest/convert.js';
import { ModuleNames } from '../manifest/module-names.js';
import { packageRoot } from '../manifest/naming.js';
import { countTypeUses, findSimilarTypes } from '../manifest/similar-types.js';
import type { Template } from '../manifest/template.js';
import { hasErrors, inOrder } from '../manifest/text/findings.js';
import type { Diagnostic, Dialect, FileCheck, FileKind, Module } from '../protocol/modules.js';
import { checkScenarioModules, type Scenario } from '../scenario/reading/read-scenario.js';
import { checkModuleNames, withDefaults, type ModuleSettings, type Settings } from './settings.js';
import type { Source, Sources } from './sources.js';

export interface CatalogFile {
  path: string;
  /** Undefined for a folder or link that could not be looked into. */
  kind: FileKind | undefined;
  dialect: Dialect;
  /** Set for each manifest that declares a module, or seems meant to. */
  url: string | null;
  module: Module | null;
  cannotRun: string | null;
  /** Set for a scenario that has no errors. */
  scenario?: Scenario;
  diagnostics: Diagnostic[];
}

const NOT_A_MODULE = { dialect: 'none', url: null, module: null, cannotRun: null } as const;

export interface CatalogOptions {
  /** What stays in force while the settings file has errors. */
  fallback?: Settings;
  /** Unsaved text, to judge in place of its file. */
  overlay?: [string, Source];
}

/** The workspace at one moment: every file judged beside the others, and the index that results. */
export class Catalog {
  readonly settings: Settings;
  private readonly sources: Map<string, Source>;
  private readonly names: ModuleNames;
  /** The first manifest by path with each URL. */
  private readonly owners = new Map<string, string>();
  private readonly templates = new Map<string, Template | 'broken'>();
  private readonly overrides = new Map<string, ModuleSettings>();
  private readonly similarTypes: Map<string, string>;
  private judged: { files: CatalogFile[]; index: ModuleIndex } | undefined;

  constructor(
    private readonly disk: Sources,
    { fallback, overlay }: CatalogOptions = {},
  ) {
    this.sources = new Map(
      [...disk.files, ...disk.announced, ...(overlay ? [overlay] : [])].sort((a, b) =>
        compareText(a[0], b[0]),
      ),
    );
    const typeUses = new Map<string, number>();
    let settings: Settings | undefined;
    for (const [path, source] of this.sources) {
      if (source.kind === 'settings') settings = source.settings ?? fallback;
      else if (source.kind === 'template') this.addTemplate(packageRoot(path), source.template);
      else if (source.kind === 'manifest' && source.declaration) {
        if (!this.owners.has(source.url)) this.owners.set(source.url, path);
        countTypeUses(source.declaration.filters, typeUses);
      }
    }
    this.settings = settings ?? withDefaults({});
    this.names = new ModuleNames(this.owners.keys());
    this.similarTypes = findSimilarTypes(typeUses);
    for (const [name, override] of Object.entries(this.settings.modules)) {
      const url = this.names.urlOf(name);
      if (url) this.overrides.set(url, override);
    }
  }

  /** In order of path. */
  get files(): CatalogFile[] {
    return (this.judged ??= this.judgeAll()).files;
  }

  get index(): ModuleIndex {
    return (this.judged ??= this.judgeAll()).index;
  }

  manifestOf(url: string): string | undefined {
    return this.owners.get(url);
  }

  isAnnounced(path: string): boolean {
    return this.disk.announced.has(path);
  }

  settingsOf(url: string): ModuleSettings {
    return this.overrides.get(url) ?? {};
  }

  /** A path as users see it: relative to the workspace. */
  relative(path: string): string {
    return this.disk.root === null ? path : posix.relative(this.disk.root, path) || '.';
  }

  check(path: string, source: Source): FileCheck {
    const { dialect, module, diagnostics } = this.judge(path, source);
    return {
      kind: source.kind,
      dialect,
      module,
      diagnostics,
      mentions: source.kind === 'manifest' ? mentionsIn(source) : [],
      convertible: source.kind === 'manifest' && module !== null && needsConversion(source),
    };
  }

  private addTemplate(root: string, template: Template | null): void {
    const earlier = this.templates.get(root);
    this.templates.set(
      root,
      !template || earlier === 'broken' ? 'broken' : new Map([...template, ...(earlier ?? [])]),
    );
  }

  private judge(path: string, source: Source): CatalogFile {
    const { kind } = source;
    if (kind === 'template') return { ...NOT_A_MODULE, path, kind, diagnostics: source.diagnostics };
    if (kind === 'scenario') {
      const diagnostics = inOrder([...source.diagnostics, ...checkScenarioModules(source, this.names)]);
      return {
        ...NOT_A_MODULE,
        path,
        kind,
        diagnostics,
        scenario: hasErrors(diagnostics) ? undefined : (source.scenario ?? undefined),
      };
    }
    if (kind === 'settings') {
      return {
        ...NOT_A_MODULE,
        path,
        kind,
        diagnostics: inOrder([...source.diagnostics, ...checkModuleNames(source, this.names)]),
      };
    }
    const { dialect, declaration, url, root } = source;
    const owner = this.owners.get(url) ?? path;
    const cannotRun =
      declaration && !this.settingsOf(url).command && !this.isAnnounced(path)
        ? this.disk.whyNotRunnable(root, declaration.binary)
        : null;
    const { module, diagnostics } = assess(source, {
      url,
      urlTakenBy: owner === path ? undefined : this.relative(owner),
      template: this.templates.get(root),
      cannotRun,
      similarTypes: this.similarTypes,
    });
    const meantAsModule = dialect !== 'none' || hasErrors(diagnostics);
    return { path, kind, dialect, url: meantAsModule ? url : null, module, cannotRun, diagnostics };
  }

  private judgeAll(): { files: CatalogFile[]; index: ModuleIndex } {
    const files: CatalogFile[] = [];
    const modules: Module[] = [];
    const invalid: InvalidManifest[] = [];
    for (const [path, source] of this.sources) {
      const file = this.judge(path, source);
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
    for (const [path, obstacle] of this.disk.obstacles)
      files.push({ ...NOT_A_MODULE, path, kind: undefined, diagnostics: [obstacle] });
    if (this.disk.obstacles.size > 0) files.sort((a, b) => compareText(a.path, b.path));
    return { files, index: new ModuleIndex(modules, invalid) };
  }
}
