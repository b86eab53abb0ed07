import Module from 'node:module';
import { entry } from './entry.js';
import { openScope } from './linker.js';
import { firstLineOf } from './load-error.js';
import { isInPackage, resolveRequire, unresolved } from './resolve.js';
import { TYPESCRIPT_FILE } from './shared.js';
import { transform } from './transform.js';

interface CommonJsModule {
  filename?: string | null;
  _compile(code: string, filename: string, format: 'commonjs'): unknown;
}

/** The parts of the CommonJS loader that Node keeps patchable, for tools such as this. */
interface CommonJsLoader {
  _extensions: object;
  _load(request: string, parent: null, isMain: boolean): unknown;
  _resolveFilename(
    request: string,
    parent?: CommonJsModule | null,
    isMain?: boolean,
    options?: { paths?: string[] },
  ): string;
}

const loader = Module as unknown as CommonJsLoader;

function compile(module: CommonJsModule, file: string): void {
  try {
    const { code } = transform(file, 'require');
    openScope(file, code);
    module._compile(code, file, 'commonjs');
  } finally {
    entry.publishInputs();
  }
}

/** Lets `require` load TypeScript, and gives the user's own files TypeScript's rules for finding it. */
export function hookRequire(): void {
  // Not enumerable, or Node would try these extensions for every package's `require` too.
  for (const extension of ['.ts', '.tsx', '.mts', '.cts'])
    Object.defineProperty(loader._extensions, extension, {
      value: compile,
      enumerable: false,
      writable: true,
      configurable: true,
    });

  const resolveByNode = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (request, parent, isMain, options) => {
    const importer = parent?.filename ?? '';
    const isTypeScript = TYPESCRIPT_FILE.test(importer);
    if (!importer || options?.paths || (!isTypeScript && isInPackage(importer)))
      return resolveByNode(request, parent, isMain, options);
    const own = isTypeScript ? resolveRequire(request, importer) : undefined;
    try {
      return own ?? resolveByNode(request, parent, isMain, options);
    } catch (error) {
      // For a JavaScript importer, TypeScript's rules apply only when Node's own find nothing.
      const found = isTypeScript ? undefined : resolveRequire(request, importer);
      if (found !== undefined) return found;
      if (!isTypeScript) throw error;
      throw unresolved(request, importer, (error as { code?: string }).code, firstLineOf(error));
    }
  };
}

export function runCommonJs(file: string): void {
  loader._load(file, null, true);
}
