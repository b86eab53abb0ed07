// Writes each TypeScript file to a cache as a plain ES module, with its imports resolved, for Node to run. Node's
// loader hooks would differ between 18, 20 and 22, and start a thread on 20.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cachePath, ensureFile } from './cache.js';
import { entry } from './entry.js';
import {
  expectsInterop,
  isCommonJs,
  namespaceOf,
  ofEsBuild,
  throughFacade,
  usageOfDynamicDefaults,
  type DefaultUsage,
  type Usage,
} from './interop.js';
import { withLiveImports } from './live-imports.js';
import { resolveImport, type Resolved } from './resolve.js';
import { TYPESCRIPT_FILE } from './shared.js';
import { replaceImports, scopeKey, SCOPES, transform, type Transformed } from './transform.js';

type Namespace = Record<string, unknown>;

interface Scope {
  meta: object;
  require: NodeJS.Require;
  __dirname: string;
  __filename: string;
  import(specifier: unknown, options?: ImportCallOptions): Promise<unknown>;
  namespaceOf(loaded: Namespace, usage: Usage): Namespace;
}

/** The file in the cache that Node loads in place of a source file. */
interface Linked {
  source: string;
  path: string;
  text: string;
  /** The URL that each of its specifiers was replaced with. */
  targets: Map<string, string>;
}

const scopes: Record<string, Scope> = {};
Object.defineProperty(globalThis, SCOPES, { value: scopes, configurable: true });

/** By the source's URL. Null marks a CommonJS JavaScript file, which Node loads from its own place. */
const linked = new Map<string, Linked | null>();

export function linkedFiles(): Linked[] {
  return [...linked.values()].filter((file) => file !== null);
}

function resolveForMeta(specifier: string, file: string): string {
  try {
    return resolveImport(specifier, file).url.href;
  } catch (error) {
    // As in Node, a path resolves whether or not anything is there.
    if (/^(?:\.{0,2}\/|file:)/.test(specifier)) return new URL(specifier, pathToFileURL(file)).href;
    throw error;
  }
}

/** Gives a file that runs from the cache the `import.meta`, `import()` and `require` of its source's location. */
export function openScope(file: string, code: string): void {
  let defaults: DefaultUsage | undefined;
  scopes[scopeKey(file)] ??= {
    require: createRequire(file),
    __dirname: dirname(file),
    __filename: file,
    meta: {
      url: pathToFileURL(file).href,
      filename: file,
      dirname: dirname(file),
      main: file === entry.file,
      resolve: (specifier: string) => resolveForMeta(specifier, file),
    },
    async import(specifier, options) {
      try {
        const resolved = resolveImport(String(specifier), file);
        const url = link(resolved);
        const loading = importByNode(url, resolved.source === undefined ? options : undefined);
        if (!needsInterop(file, resolved)) return loading;
        defaults ??= usageOfDynamicDefaults(code);
        const usage = { specifier: String(specifier), names: [], ...defaults };
        return loading.then((loaded) => namespaceOf(loaded, file, usage));
      } finally {
        entry.publishInputs();
      }
    },
    namespaceOf: (loaded, usage) => namespaceOf(loaded, file, usage),
  };
}

/** Call this once the imported file is linked. */
function needsInterop(importer: string, { url, source }: Resolved): boolean {
  if (url.protocol !== 'file:' || !expectsInterop(importer)) return false;
  if (source === undefined) return isCommonJs(fileURLToPath(url));
  return linked.get(url.href)?.path.endsWith('.cjs') ?? true;
}

function importByNode(url: string, options: ImportCallOptions | undefined): Promise<Namespace> {
  // eslint-disable-next-line storyscope/imports -- It is the user's import, and none of ours.
  return import(/* @vite-ignore */ url, options) as Promise<Namespace>;
}

/** The code after `return` never runs. It is there because Node finds CommonJS exports by scanning the text. */
function commonJsWrapper(source: string, code: string): string {
  const unmapped = code.slice(0, code.lastIndexOf('//# sourceMappingURL='));
  return `return void Reflect.set(module, "exports", module.require(${JSON.stringify(source)}));\n${unmapped}`;
}

function withImportsLinked(transformed: Transformed, { source, targets }: Linked): string {
  const commonJs = new Set<string>();
  const esBuilds = new Set<string>();
  for (const { specifier } of transformed.imports) {
    const resolved = resolveImport(specifier, source);
    targets.set(specifier, linkFile(resolved));
    if (needsInterop(source, resolved)) commonJs.add(specifier);
    else if (resolved.source === undefined && expectsInterop(source)) esBuilds.add(specifier);
  }
  const live = withLiveImports(source, transformed, (specifier) => commonJs.has(specifier));
  return replaceImports(live, (statement) => {
    const target = targets.get(statement.specifier) ?? statement.specifier;
    if (commonJs.has(statement.specifier))
      return throughFacade(statement, target, live.code, `${SCOPES}.${scopeKey(source)}`);
    return esBuilds.has(statement.specifier)
      ? ofEsBuild(statement, target, source)
      : statement.head + JSON.stringify(target);
  });
}

function write(source: string, url: URL): void {
  const transformed = transform(source, 'import');
  const isModule = transformed.format === 'module';
  if (!isModule && !TYPESCRIPT_FILE.test(source)) return void linked.set(url.href, null);
  // Each entry point has its own copy, since its tsconfig may resolve the same imports differently.
  const path = cachePath(source, isModule ? 'mjs' : 'cjs', entry.file);
  const file: Linked = { source, path, text: '', targets: new Map() };
  // Register the file before linking its imports, which may import it in turn.
  linked.set(url.href, file);
  openScope(source, transformed.code);
  file.text = isModule ? withImportsLinked(transformed, file) : commonJsWrapper(source, transformed.code);
  ensureFile(file.path, file.text);
}

function linkFile({ url, source }: Resolved): string {
  if (source === undefined) return url.href;
  const known = linked.get(url.href);
  if (known === undefined) write(source, url);
  // Node needs the file to exist even for a module that it has loaded, and the cache may have been deleted.
  else if (known?.text && !existsSync(known.path)) ensureFile(known.path, known.text);
  const file = linked.get(url.href);
  return file ? pathToFileURL(file.path).href + url.search + url.hash : url.href;
}

/**
 * Puts a file and all that it imports in the cache as ES modules that import each other, and returns
 * the URL for Node to load. Imports are resolved afresh in each process; only transforms are kept.
 */
export function link(resolved: Resolved): string {
  const before = linked.size;
  try {
    return linkFile(resolved);
  } catch (error) {
    for (const url of [...linked.keys()].slice(before)) linked.delete(url);
    throw error;
  }
}
