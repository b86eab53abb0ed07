import { readFileSync } from 'node:fs';
import { parse } from 'es-module-lexer';
import type { Loader } from 'esbuild';
import { cachePath, cached } from './cache.js';
import { entry } from './entry.js';
import { runEsbuild, toolchain } from './esbuild.js';
import { firstLineOf, LoadError } from './load-error.js';
import { digest, TYPESCRIPT_FILE } from './shared.js';
import { inlineMap, withOwnMap } from './source-maps.js';
import { projectsOf } from './tsconfig.js';

/** The global through which transformed code reaches its own `import.meta` and `import()`. */
export const SCOPES = '__storyscopeFiles';
/** The same length as `import`, which it replaces, so that the source map stays correct. */
const DYNAMIC_IMPORT = '$mport';
const USES_COMMONJS =
  /\brequire\s*[(.]|\bmodule\.exports\b|\bexports[.[,]|\b__(?:dir|file)name\b|\btypeof (?:module|exports)\b/;

export interface StaticImport {
  specifier: string;
  /** The statement up to its specifier, such as `import { a } from `. */
  head: string;
  /** From its first word to the end of its attributes. */
  start: number;
  end: number;
}

export interface Transformed {
  format: 'module' | 'commonjs';
  code: string;
  imports: StaticImport[];
}

export function scopeKey(file: string): string {
  return `f${digest(file)}`;
}

function loaderFor(file: string): Loader {
  if (/\.json$/i.test(file)) return 'json';
  if (/x$/i.test(file)) return TYPESCRIPT_FILE.test(file) ? 'tsx' : 'jsx';
  return TYPESCRIPT_FILE.test(file) ? 'ts' : 'js';
}

function readSource(file: string): string {
  entry.dependsOn(file);
  try {
    const text = readFileSync(file, 'utf8').replace(/^(\ufeff?)#!/, '$1//');
    return loaderFor(file) === 'js' ? withOwnMap(file, text) : text;
  } catch (error) {
    throw new LoadError(firstLineOf(error), file);
  }
}

export function staticImportsOf(code: string, [found] = parse(code)): StaticImport[] {
  return found.flatMap((one) =>
    one.type === 'static' || one.type === 'reexport-star'
      ? {
          specifier: one.specifier,
          head: code.slice(one.importStart, one.start - 1),
          start: one.importStart,
          end: one.importEnd,
        }
      : [],
  );
}

/** The code with each of its static imports replaced. */
export function replaceImports(
  { code, imports }: Transformed,
  replace: (statement: StaticImport) => string,
): string {
  let text = '';
  let copied = 0;
  for (const statement of imports) {
    text += code.slice(copied, statement.start) + replace(statement);
    copied = statement.end;
  }
  return text + code.slice(copied);
}

function transformText(file: string, text: string, tsconfigRaw: string, asCommonJs: boolean): Transformed {
  const scope = `${SCOPES}.${scopeKey(file)}`;
  const loader = loaderFor(file);
  // tsc accepts these CommonJS names in a file that uses `import`, and much TypeScript relies on that.
  const commonJsNames = !asCommonJs && /\.tsx?$/i.test(file) ? ['require', '__dirname', '__filename'] : [];
  const moduleFormat = loader === 'json' ? 'esm' : undefined;
  const output = runEsbuild(file, text, {
    loader,
    tsconfigRaw,
    format: asCommonJs ? 'cjs' : moduleFormat,
    platform: 'node',
    target: `node${process.versions.node}`,
    // The linker removes import attributes later, so they work on every Node version.
    supported: { 'import-attributes': true, 'import-assertions': true },
    define: {
      'import.meta': `${scope}.meta`,
      ...Object.fromEntries(commonJsNames.map((name) => [name, `${scope}.${name}`])),
    },
    sourcemap: 'external',
  });

  const parsed = parse(output.code);
  const [found, , , hasModuleSyntax] = parsed;
  const imports = staticImportsOf(output.code, parsed);
  let { code } = output;
  for (const one of found) {
    if (one.type === 'dynamic' && one.phase === null)
      code = code.slice(0, one.importStart) + DYNAMIC_IMPORT + code.slice(one.importStart + 'import'.length);
  }
  const isModule = hasModuleSyntax || /\.m[jt]s$/i.test(file) || code.includes(`${scope}.meta`);
  const isCommonJs = asCommonJs || /\.cjs$/i.test(file) || (!isModule && USES_COMMONJS.test(code));
  if (code !== output.code)
    code += `function ${DYNAMIC_IMPORT}(...args) { return ${scope}.import(...args); }\n`;
  return { format: isCommonJs ? 'commonjs' : 'module', code: code + inlineMap(output.map), imports };
}

/** Transforms one file for this Node. The cache is keyed by content, since modification times can miss an edit. */
export function transform(file: string, by: 'import' | 'require'): Transformed {
  const text = readSource(file);
  const asCommonJs = by === 'require' || /\.cts$/i.test(file);
  const { compilerOptions } = projectsOf(file)[0];
  const tsconfig = JSON.stringify(/^(?:js|json)$/.test(loaderFor(file)) ? {} : { compilerOptions });
  return cached(
    cachePath(file, asCommonJs ? 'require.json' : 'import.json'),
    digest(toolchain.version, tsconfig, text),
    () => transformText(file, text, tsconfig, asCommonJs),
  );
}
