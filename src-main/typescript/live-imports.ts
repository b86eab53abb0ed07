// A named import of CommonJS is a copy, made when that file has loaded. Under tsc and tsx, it follows later changes.
// So this turns each use of such a name into a member of the file's namespace, as they do.
import { cached, cachePath } from './cache.js';
import { runEsbuild, toolchain } from './esbuild.js';
import { IMPORTED_NAME, NAME } from './interop.js';
import { digest } from './shared.js';
import { inlineMap } from './source-maps.js';
import { replaceImports, staticImportsOf, type Transformed } from './transform.js';

/** In the braces of an import, `name` or `name as local`. */
const BINDING = new RegExp(`(${IMPORTED_NAME.source})(?: as (${NAME}))?`, 'g');
const EXPORT_LIST = /^export \{[^}]*\};/gm;

/** esbuild prints a letter outside ASCII as an escape. */
const unescaped = (name: string): string => JSON.parse(`"${name}"`) as string;

export function withLiveImports(
  file: string,
  transformed: Transformed,
  isCommonJs: (specifier: string) => boolean,
): Transformed {
  // Only a variable can be exported, so a name that is passed on stays a copy.
  const exported: string[] = transformed.code.match(EXPORT_LIST)?.join('').match(IMPORTED_NAME) ?? [];
  const define: Record<string, string> = {};
  const code = replaceImports(transformed, ({ head, specifier, start }) => {
    const from = JSON.stringify(specifier);
    if (!head.startsWith('import') || !head.includes('{') || !isCommonJs(specifier)) return head + from;
    const namespace = `__exports${start}`;
    // The names are still imported, under other variables, so that a missing one is reported at launch.
    const renamed = head.replace(BINDING, (binding, name: string, local: string = name) => {
      if (name === 'default' || name.startsWith('"') || exported.includes(local)) return binding;
      define[unescaped(local)] = `${namespace}.${unescaped(name)}`;
      return `${name} as ${namespace}_${local}`;
    });
    return `import * as ${namespace} from ${from}; ${renamed}${from}`;
  });
  if (Object.keys(define).length === 0) return transformed;
  return cached(cachePath(file, 'live.json'), digest(toolchain.version, code), () => {
    // esbuild replaces only the names that no scope declares, and chains the source map that the code ends with.
    const output = runEsbuild(file, code, { define, platform: 'node', sourcemap: 'external' });
    return {
      ...transformed,
      code: output.code + inlineMap(output.map),
      imports: staticImportsOf(output.code),
    };
  });
}
