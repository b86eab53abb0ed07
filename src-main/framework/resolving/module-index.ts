import { append, compareText } from '../../common/collections.js';
import { quote } from '../../common/text/words.js';
import { convertedUrl } from '../../manifest/convert.js';
import { ModuleNames, type UnnamedComponent } from '../../manifest/module-names.js';
import { shortNames } from '../../manifest/naming.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { Constraint, Module } from '../../protocol/schemas/modules.js';
import type { TypeSchemas } from './type-checks.js';

/** A manifest that is not indexed because it has errors. It is kept so that error messages can name it. */
export interface InvalidManifest {
  url: string;
  actions: string[];
  /** Its first error, with file, line and column. */
  problem: string;
}

/** A snapshot of the workspace's modules, indexed by URL, name and action. */
export class ModuleIndex {
  private readonly byUrl = new Map<string, Module>();
  private readonly byAction = new Map<string, Module[]>();
  private readonly names: ModuleNames;

  constructor(
    readonly modules: readonly Module[],
    private readonly invalid: readonly InvalidManifest[] = [],
    readonly schemas: TypeSchemas = new Map(),
    unnamed: readonly UnnamedComponent[] = [],
  ) {
    for (const module of [...modules].sort((a, b) => compareText(a.url, b.url))) {
      this.byUrl.set(module.url, module);
      for (const action of new Set(module.intentFilters.map((filter) => filter.action)))
        append(this.byAction, action, module);
    }
    this.names = new ModuleNames(this.byUrl.keys(), unnamed);
  }

  get(url: string): Module | undefined {
    return this.byUrl.get(url);
  }

  /** The URL that a module has got, if its manifest has been converted. */
  successorOf(url: string): string | undefined {
    const successor = this.byUrl.has(url) ? undefined : convertedUrl(url);
    return successor !== undefined && this.byUrl.has(successor) ? successor : undefined;
  }

  /** In order of URL. */
  declaring(action: string): readonly Module[] {
    return this.byAction.get(action) ?? [];
  }

  /** The modules with a parameter of any of these types, in order of URL. */
  taking(types: string[]): Module[] {
    const fits = (parameter: Constraint): boolean => parameter.types.some((type) => types.includes(type));
    return [...this.byUrl.values()].filter(({ intentFilters }) =>
      intentFilters.some(({ parameters }) => parameters.some(fits)),
    );
  }

  invalidDeclaring(action: string): readonly InvalidManifest[] {
    return this.invalid.filter(({ actions }) => actions.includes(action));
  }

  actions(): Iterable<string> {
    return this.byAction.keys();
  }

  /** The module with this URL, or the only one with this package or manifest name. */
  named(handler: string): Module | undefined {
    return this.byUrl.get(this.names.urlOf(handler) ?? '');
  }

  /** Like `named`, but it throws if there is no such module. */
  require(handler: string): Module {
    const module = this.named(handler);
    if (!module) throw new StoryscopeError('UNKNOWN_HANDLER', this.explain(handler));
    return module;
  }

  /** Why `named` finds nothing. */
  explain(handler: string): string {
    const broken = this.invalid.find(({ url }) => url === handler || shortNames(url).includes(handler));
    return broken
      ? `${quote(handler)} is not indexed, because its manifest has an error. ${broken.problem}`
      : this.names.explain(handler);
  }

  nameOf(url: string): string {
    return this.names.nameOf(url);
  }
}
