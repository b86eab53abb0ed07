// Every `.ts` file runs as an ES module. Node gives such a module only the exports of a CommonJS file that it can
// find in the text, and `module.exports` as the default. Where tsc or tsx would compile the importer to CommonJS,
// this gives the importer what they would.
import { readFileSync } from 'node:fs';
import { parse } from 'es-module-lexer';
import { missingExport } from './load-error.js';
import { packageJsonOf } from './package-json.js';
import { projectsOf } from './tsconfig.js';

type Exports = Record<string, unknown>;

/** The names under which a facade exports the whole namespace, and `module.exports`. */
const NAMESPACE = '"*"';
const WHOLE = '"module.exports"';
const NAME = String.raw`[\w$\\]+`;
/** In the braces of an import, a name or a string that stands first in an item. */
const IMPORTED_NAME = /(?<=[{,]\s*)(?:"(?:[^"\\]|\\.)*"|[^\s,{}]+)/g;

/** What an importer does with a CommonJS file. */
export interface Usage {
  specifier: string;
  /** The names that it imports. */
  names: string[];
  /** The members that it reads of the default import. */
  members: string[];
}

export function expectsInterop(importer: string): boolean {
  if (!/\.tsx?$/i.test(importer)) return false;
  const { module } = projectsOf(importer)[0].compilerOptions;
  return module?.toLowerCase() === 'commonjs' || packageJsonOf(importer)?.type !== 'module';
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

/** The members that the code reads of a value, as `value.a` or as `{ a } = value`. `value` is a pattern. */
function membersRead(code: string, value: string): string[] {
  const read = new RegExp(String.raw`${value}\??\.(${NAME})|\{([^{}]*)\} = ${value};`, 'g');
  return [...code.matchAll(read)].flatMap(
    ([, member, pattern = '']) => member ?? pattern.match(/(?<=(?:^|,)\s*)[\w$]+/g) ?? [],
  );
}

function variable(name: string): string {
  return String.raw`(?<![\w$./])${name.replace(/\W/g, '\\$&')}`;
}

/** The members that the code reads of the defaults that it gets from `import()`. */
export function membersOfDynamicDefaults(code: string): string[] {
  const named = new RegExp(String.raw`\bdefault: (${NAME})|(${NAME}) = [^;\n]*\.default;`, 'g');
  const values = [...code.matchAll(named)].map(([, destructured, assigned]) =>
    variable(destructured ?? assigned ?? ''),
  );
  return [String.raw`\.default`, ...values].flatMap((value) => membersRead(code, value));
}

/**
 * A file that was compiled from an ES module has a default of its own. An importer that is written for Node's rule
 * gets `module.exports` all the same. It is known by a member that only those exports have, as in `library.default`.
 */
function defaultOf(exports: unknown, members: string[]): unknown {
  const all = Object(exports) as Exports;
  if (!all.__esModule || !('default' in all)) return exports;
  const own = Object(all.default) as Exports;
  return members.some((member) => member in all && !(member in own)) ? exports : all.default;
}

/** What the importer sees of a CommonJS file, given the namespace that Node made of that file. */
export function namespaceOf(
  loaded: Exports,
  importer: string,
  { specifier, names, members }: Usage,
): Exports {
  const exports = Object(loaded.default) as Exports;
  const missing = names.find((name) => !(name in loaded || name in exports) && exports[name] === undefined);
  if (missing !== undefined) throw missingExport(missing, specifier, importer);
  const namespace = Object.create(null) as Exports;
  for (const name of new Set([...Object.keys(loaded), ...Object.keys(exports), ...names])) {
    const get = (): unknown => (name === 'default' ? defaultOf(loaded.default, members) : exports[name]);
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
  const members = values.flatMap((value) => membersRead(code, variable(value)));
  const usage: Usage = { specifier, names, members: [...new Set(members)] };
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
