// Every `.ts` file runs as an ES module. Node gives such a module only the exports of a CommonJS file that it can
// find in the text, and `module.exports` as the default. Where tsc or tsx would compile the importer to CommonJS,
// this gives the importer what they would.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { parse } from 'es-module-lexer';
import { missingExport } from './load-error.js';
import { packageJsonOf } from './package-json.js';
import type { StaticImport } from './transform.js';
import { projectsOf } from './tsconfig.js';

type Exports = Record<string, unknown>;

/** The names under which a facade exports the whole namespace, and `module.exports`. */
const NAMESPACE = '"*"';
const WHOLE = '"module.exports"';
export const NAME = String.raw`[\w$\\]+`;
/** In the braces of an import, a name or a string that stands first in an item. */
export const IMPORTED_NAME = /(?<=[{,]\s*)(?:"(?:[^"\\]|\\.)*"|[^\s,{}]+)/g;

/** What an importer does with a default import, as far as its own text shows. */
export interface DefaultUsage {
  members: string[];
  /** It is called, constructed or extended. */
  isCalled: boolean;
}

/** What an importer does with a CommonJS file. */
export interface Usage extends DefaultUsage {
  specifier: string;
  /** The names that it imports. */
  names: string[];
}

const moduleOption = (importer: string): string =>
  projectsOf(importer)[0].compilerOptions.module?.toLowerCase() ?? '';

export function expectsInterop(importer: string): boolean {
  if (!/\.tsx?$/i.test(importer)) return false;
  return moduleOption(importer) === 'commonjs' || packageJsonOf(importer)?.type !== 'module';
}

/** Whether Node loads a package's file as CommonJS. */
export function isCommonJs(file: string): boolean {
  if (!/\.js$/i.test(file)) return /\.cjs$/i.test(file);
  const type = packageJsonOf(file)?.type;
  if (type === 'module' || type === 'commonjs') return type === 'commonjs';
  try {
    const [, , , hasModuleSyntax] = parse(readFileSync(file, 'utf8'));
    return !hasModuleSyntax;
  } catch {
    // Node reports what is wrong with the file.
    return false;
  }
}

/** Whether a package has a CommonJS build, and an ES build at `url` that has no default. */
function lacksDefault(specifier: string, url: string, importer: string): boolean {
  try {
    if (!url.startsWith('file:') || !isCommonJs(createRequire(importer).resolve(specifier))) return false;
    const [, exports, , hasModuleSyntax] = parse(readFileSync(fileURLToPath(url), 'utf8'));
    return hasModuleSyntax && !exports.some((one) => 'name' in one && one.name === 'default');
  } catch {
    // It has no CommonJS build, or Node reports what is wrong.
    return false;
  }
}

/**
 * An import of a package's ES build. tsc and tsx would load its CommonJS build, whose default is all its exports. Loading
 * that build too would give the package two states, so the namespace stands for a default that is missing.
 */
export function ofEsBuild({ head, specifier }: StaticImport, url: string, importer: string): string {
  const from = JSON.stringify(url);
  const [clause, name, comma] = new RegExp(`^import (${NAME})(?:(,)| from )`).exec(head) ?? [];
  if (clause === undefined || !lacksDefault(specifier, url, importer)) return head + from;
  const others = comma ? `; import${head.slice(clause.length)}${from}` : '';
  return `import * as ${name} from ${from}${others}`;
}

/** The members that the code reads of a value, as `value.a`, `value["a"]` or `{ a } = value`. `value` is a pattern. */
function membersRead(code: string, value: string): string[] {
  const read = new RegExp(
    String.raw`${value}(?:\??\.|(?:\?\.)?\[")(${NAME})|\{([^{}]*)\} = ${value}[;,]`,
    'g',
  );
  return [...code.matchAll(read)].flatMap(
    ([, member, pattern = '']) => member ?? pattern.match(/(?<=(?:^|,)\s*)[\w$]+/g) ?? [],
  );
}

function variable(name: string): string {
  return String.raw`(?<![\w$./])${name.replace(/\W/g, '\\$&')}`;
}

/** `values` are patterns for the ways in which the code names the default. */
function usageOfDefault(code: string, values: string[]): DefaultUsage {
  return {
    members: [...new Set(values.flatMap((value) => membersRead(code, value)))],
    isCalled: values.some((value) => new RegExp(String.raw`${value}\(|\bextends ${value} `).test(code)),
  };
}

/** What the code does with the defaults that it gets from `import()`. */
export function usageOfDynamicDefaults(code: string): DefaultUsage {
  const named = new RegExp(String.raw`\bdefault: (${NAME})|(${NAME}) = [^;\n]*\.default;`, 'g');
  const values = [...code.matchAll(named)].map(([, destructured, assigned]) =>
    variable(destructured ?? assigned ?? ''),
  );
  return usageOfDefault(code, [String.raw`\.default`, ...values]);
}

/**
 * A file that was compiled from an ES module has a default of its own. tsc and tsx give that one, and Node gives
 * `module.exports`. The importer gets the one that its code can work with: `library.default` needs Node's, and
 * `new Schema()` the other. If the code does not show it, Node's rule holds unless the tsconfig asks for CommonJS.
 */
function defaultOf(exports: unknown, importer: string, { members, isCalled }: DefaultUsage): unknown {
  const all = Object(exports) as Exports;
  if (!all.__esModule || !('default' in all)) return exports;
  const own = Object(all.default) as Exports;
  if (members.some((member) => member in all && !(member in own))) return exports;
  const needsOwn =
    (isCalled && typeof exports !== 'function') ||
    members.some((member) => member in own && !(member in all));
  return needsOwn || /^(?:commonjs|node)/.test(moduleOption(importer)) ? all.default : exports;
}

/** What the importer sees of a CommonJS file, given the namespace that Node made of that file. */
export function namespaceOf(
  loaded: Exports,
  importer: string,
  { specifier, names, ...usage }: Usage,
): Exports {
  const exports = Object(loaded.default) as Exports;
  const missing = names.find((name) => !(name in loaded || name in exports) && exports[name] === undefined);
  if (missing !== undefined) throw missingExport(missing, specifier, importer);
  // Methods and later exports are inherited. An inherited `then` would make `import()` take it for a promise.
  const namespace = Object.create(exports, { then: { value: undefined, configurable: true } }) as Exports;
  for (const name of new Set([...Object.keys(loaded), ...Object.keys(exports), ...names])) {
    const get = (): unknown =>
      name === 'default' ? defaultOf(loaded.default, importer, usage) : exports[name];
    Object.defineProperty(namespace, name, { get, enumerable: true });
  }
  return namespace;
}

/**
 * Rewrites an import or re-export of a CommonJS file, to go through a small module with the names that it asks for.
 * `head` is the statement up to its specifier, as esbuild prints it in `code`. `scope` names the importer's scope.
 */
export function throughFacade(
  { head, specifier }: { head: string; specifier: string },
  url: string,
  code: string,
  scope: string,
): string {
  const [, direct, renamed] = new RegExp(`^import (${NAME})[, ]|\\bdefault as (${NAME})`).exec(head) ?? [];
  const [star, namespace] = /\* as ("[^"]*"|\S+)/.exec(head) ?? [];
  const written = /\{[^]*\}/.exec(head)?.[0].match(IMPORTED_NAME) ?? [];
  if (direct === undefined && star === undefined && written.length === 0) return head + JSON.stringify(url);

  const values = [direct ?? renamed ?? [], namespace === undefined ? [] : `${namespace}.default`].flat();
  const names = written.map((name) => JSON.parse(name.startsWith('"') ? name : `"${name}"`) as string);
  const usage: Usage = { specifier, names, ...usageOfDefault(code, values.map(variable)) };
  const exported = [...new Set(direct === undefined ? names : ['default', ...names])];
  const facade = [
    `import * as loaded from ${JSON.stringify(url)};`,
    `const whole = loaded.default, namespace = ${scope}.namespaceOf(loaded, ${JSON.stringify(usage)});`,
    `export { whole as ${WHOLE}, namespace as ${NAMESPACE} };`,
    ...exported
      .map((name) => JSON.stringify(name))
      .filter((name) => name !== WHOLE)
      .map((name, index) => `const v${index} = namespace[${name}]; export { v${index} as ${name} };`),
  ].join('\n');

  // Without `esModuleInterop`, tsc lets a namespace be called: `import * as express from 'express'; express()`.
  const isCalled = namespace !== undefined && new RegExp(`${variable(namespace)}\\(`).test(code);
  const clause = star
    ? head.replace(star, () => `{ ${isCalled ? WHOLE : NAMESPACE} as ${namespace} }`)
    : head;
  return clause + JSON.stringify(`data:text/javascript,${encodeURIComponent(facade)}`);
}
