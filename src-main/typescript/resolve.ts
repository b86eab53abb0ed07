import { realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { moduleResolve } from 'import-meta-resolve';
import { resolveImports } from 'resolve-pkg-maps';
import { CONDITIONS } from './conditions.js';
import { entry } from './entry.js';
import { firstLineOf, LoadError, positionOfImport } from './load-error.js';
import { packageJsonOf } from './package-json.js';
import { DECLARATION_FILE, TYPESCRIPT_FILE } from './shared.js';
import { brokenReferences, projectsOf } from './tsconfig.js';

export interface Resolved {
  url: URL;
  /** Set for a file that goes through the transformer. Node loads any other as it is. */
  source?: string;
}

const SOURCE_EXTENSIONS: Record<string, string[]> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const IMPLIED_EXTENSIONS = ['.ts', '.tsx', '.js', '.json', '.mts', '.cts', '.mjs', '.cjs'];
const RELATIVE = /^\.\.?(?:\/|$)/;

export function isInPackage(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** To TypeScript, `x.js` means `x.ts` even where an old build has left both. */
function candidatesFor(path: string, importer: string): string[] {
  const extension = extname(path);
  const sources = (SOURCE_EXTENSIONS[extension] ?? []).map((own) => path.slice(0, -extension.length) + own);
  return [
    ...(TYPESCRIPT_FILE.test(importer) ? [...sources, path] : [path, ...sources]),
    ...IMPLIED_EXTENSIONS.map((implied) => path + implied),
    ...IMPLIED_EXTENSIONS.map((implied) => join(path, `index${implied}`)),
  ].filter((candidate) => !DECLARATION_FILE.test(candidate));
}

function findFile(places: string[], importer: string): string | undefined {
  for (const candidate of places.flatMap((place) => candidatesFor(place, importer))) {
    // A missing candidate is a dependency too, because creating it would change what the import resolves to.
    entry.dependsOn(candidate);
    if (isFile(candidate)) return realpathSync(candidate);
  }
  return undefined;
}

/** Like `findFile`, but a folder with no index file stands for the `main` of its package.json. */
function findFileOrMain(path: string, importer: string): string | undefined {
  const file = findFile([path], importer);
  const manifest = join(path, 'package.json');
  if (file !== undefined || !isFile(manifest)) return file;
  entry.dependsOn(manifest);
  const main = packageJsonOf(manifest)?.main;
  return typeof main === 'string' ? findFile([join(path, main)], importer) : undefined;
}

function aliasesOf(specifier: string, importer: string): string[] {
  if (isInPackage(importer)) return [];
  return projectsOf(importer).flatMap((project) => project.aliases(specifier));
}

/** What the `imports` of the nearest package.json give for `#name`: a file's URL, or a package's specifier. */
function importsTarget(specifier: string, importer: string, by: 'import' | 'require'): URL | string {
  const { path, imports = {} } = packageJsonOf(importer) ?? { path: 'any package.json' };
  entry.dependsOn(path);
  try {
    const [target = ''] = resolveImports(imports, specifier, CONDITIONS[by]);
    return target.startsWith('./') ? new URL(target, pathToFileURL(path)) : target;
  } catch (error) {
    const { code } = error as { code?: string };
    const isAbsent = code === 'ERR_PACKAGE_IMPORT_NOT_DEFINED';
    const why = isAbsent ? `It is not among the "imports" of ${path}` : `${firstLineOf(error)} ${path}`;
    throw unresolved(specifier, importer, code, why);
  }
}

function resolveFile(written: URL, specifier: string, importer: string): Resolved {
  const file = findFileOrMain(fileURLToPath(written), importer);
  if (file === undefined) throw unresolved(specifier, importer, 'ERR_MODULE_NOT_FOUND');
  return classify(file, true, written.search + written.hash);
}

function resolvePackage(specifier: string, importer: string): URL {
  try {
    return moduleResolve(specifier, pathToFileURL(importer), new Set(CONDITIONS.import));
  } catch (error) {
    // The error may have the resolved path, with no extension or that of the compiled file. Look for the source.
    const { url } = error as { url?: unknown };
    const file = typeof url === 'string' ? findFile([fileURLToPath(url)], importer) : undefined;
    if (file !== undefined) return pathToFileURL(file);
    try {
      return pathToFileURL(createRequire(importer).resolve(specifier));
    } catch {
      const { code } = error as { code?: string };
      throw unresolved(specifier, importer, code, firstLineOf(error).replace(/ imported from .*/, ''));
    }
  }
}

export function unresolved(
  specifier: string,
  importer: string,
  code: string | undefined,
  why = 'There is no such file',
): LoadError {
  const unread = [...brokenReferences.values()].map((problem) => ` A tsconfig was not read: ${problem}`);
  const cause = `Cannot resolve ${JSON.stringify(specifier)}. ${why}.${unread.join('')}`;
  return new LoadError(cause, importer, positionOfImport(importer, specifier), code);
}

export function resolveImport(specifier: string, importer: string): Resolved {
  if (isBuiltin(specifier)) return { url: new URL(specifier.replace(/^(?:node:)?/, 'node:')) };
  if (RELATIVE.test(specifier) || /^(?:\/|file:)/.test(specifier))
    return resolveFile(new URL(specifier, pathToFileURL(importer)), specifier, importer);
  const aliased = findFile(aliasesOf(specifier, importer), importer);
  if (aliased !== undefined) return classify(aliased, true);
  const target = specifier.startsWith('#') ? importsTarget(specifier, importer, 'import') : specifier;
  if (typeof target !== 'string') return resolveFile(target, specifier, importer);
  const url = resolvePackage(target, importer);
  if (url.protocol !== 'file:') return { url };
  return classify(fileURLToPath(url), false, url.search + url.hash);
}

/** The user's JavaScript is transformed, since it may import TypeScript. A package's is not, even if symlinked. */
function classify(file: string, isOwn: boolean, suffix = ''): Resolved {
  const isOwnScript = isOwn && /\.(?:[cm]?js|jsx)$/i.test(file) && !isInPackage(file);
  const isSource = isOwnScript || TYPESCRIPT_FILE.test(file) || /\.json$/i.test(file);
  return { url: new URL(pathToFileURL(file).href + suffix), source: isSource ? file : undefined };
}

/** The file that a `require` means by TypeScript's rules, or undefined where Node's own apply. */
export function resolveRequire(specifier: string, importer: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  if (RELATIVE.test(specifier) || isAbsolute(specifier))
    return findFileOrMain(resolve(dirname(importer), specifier), importer);
  const aliased = findFile(aliasesOf(specifier, importer), importer);
  if (aliased !== undefined || !specifier.startsWith('#')) return aliased;
  const target = importsTarget(specifier, importer, 'require');
  return typeof target === 'string' ? undefined : findFile([fileURLToPath(target)], importer);
}
