// Who may import whom. Imports are judged by where they lead, however they are spelled.
import { isBuiltin } from 'node:module';
import { posix, relative, sep } from 'node:path';
import { root } from './run.js';

/** These folders of src-main use no Node, Electron or DOM. */
export const PURE = ['protocol', 'common', 'diagnostics', 'manifest', 'framework'];
/** What every folder that works in the host may import. */
const BASE = [...PURE, 'timing', 'disk'];
/** What reads, runs and reports on scenarios. */
const TESTING = ['scenario-format', 'automation', 'trace', 'reports', 'scenario'];

/**
 * What each folder of src-main may import, besides itself. Imports point at the pure core.
 * @type {Record<string, string[]>}
 */
const LAYERS = {
  protocol: [],
  common: ['protocol'],
  diagnostics: ['protocol', 'common'],
  manifest: ['protocol', 'common', 'diagnostics'],
  framework: ['protocol', 'common', 'diagnostics', 'manifest'],
  sdk: ['protocol'],
  disk: [],
  typescript: ['disk'],
  installation: ['protocol', 'common', 'diagnostics', 'manifest', 'timing', 'disk'],
  timing: ['protocol', 'common'],
  schema: BASE,
  'scenario-format': [...BASE, 'schema'],
  automation: [...BASE, 'scenario-format'],
  trace: [...BASE, 'automation'],
  reports: [...BASE, 'trace'],
  scenario: [...BASE, 'schema', 'scenario-format', 'automation', 'trace', 'reports'],
  explorer: [...BASE, 'schema', 'scenario-format', 'automation', 'scenario'],
  workspace: [...BASE, 'installation', 'scenario-format', 'schema', 'typescript'],
  store: BASE,
  bus: BASE,
  launcher: [...BASE, 'installation', 'workspace', 'typescript'],
  host: [
    ...BASE,
    ...TESTING,
    'explorer',
    'installation',
    'schema',
    'workspace',
    'store',
    'bus',
    'launcher',
    'sdk',
  ],
  cli: [...BASE, ...TESTING, 'installation', 'workspace', 'host', 'sdk'],
  playwright: [...BASE, ...TESTING, 'installation', 'workspace', 'sdk'],
  electron: [...BASE, 'installation', 'workspace', 'store', 'host', 'bus'],
};

/**
 * The same for src-renderer. Each folder in `panels` stands alone, so no panel may import another.
 * @type {Record<string, string[]>}
 */
const FLOORS = {
  'page-bridge': [],
  ui: [],
  bus: [],
  state: ['ui', 'bus'],
  controls: ['ui', 'bus', 'state'],
  panels: ['ui', 'bus', 'state', 'controls'],
  shell: ['ui', 'bus', 'state', 'controls', 'panels'],
  'main.ts': ['styles', 'shell'],
};

/** These files of the protocol need no zod, so the renderer may run them. */
const PLAIN_PROTOCOL = ['@protocol/errors', '@protocol/values'];

/** @typedef {{ file: string, specifier: string, typeOnly: boolean }} Import `file` is a path from the root. */

/**
 * The steps from the root to what is imported; undefined for a package.
 * @param {Import} imported
 */
function targetOf({ file, specifier }) {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(file), specifier).split('/');
  if (/^@(protocol|common)($|\/)/.test(specifier))
    return posix.join('src-main', specifier.slice(1)).split('/');
  // Vite reads these from the renderer's folder.
  if (specifier.startsWith('/')) return posix.join('src-renderer', specifier).split('/');
  return undefined;
}

/** @param {Import} imported */
function packageProblem({ file, specifier }) {
  const [program, folder = ''] = file.split('/');
  const inMain = program === 'src-main';
  if (isBuiltin(specifier) && (!inMain || PURE.includes(folder)))
    return 'This folder uses no Node: take it in as an interface.';
  if (/^electron($|\/)/.test(specifier) && program !== 'src-preload' && !(inMain && folder === 'electron'))
    return 'Only src-main/electron and src-preload import electron.';
  return undefined;
}

/**
 * @param {Record<string, string[]>} table
 * @param {string[]} from
 * @param {string[]} to
 */
function folderProblem(table, [program, own = ''], [otherProgram, other = '']) {
  const allowed = table[own];
  if (program === otherProgram && (own === other || allowed?.includes(other))) return undefined;
  return allowed
    ? `${own} may import: ${allowed.join(', ') || 'nothing'}.`
    : `Give ${own} its place in scripts/lib/import-rules.js.`;
}

/**
 * @param {Import} imported
 * @param {string[]} from
 * @param {string[]} to
 */
function rendererProblem({ specifier, typeOnly }, from, to) {
  if (PLAIN_PROTOCOL.includes(specifier)) return undefined;
  if (to[0] === 'src-main') {
    const allowed =
      specifier === '@protocol' ? typeOnly : specifier.startsWith('@common/') && to[1] === 'common';
    return allowed
      ? undefined
      : `Of src-main, the renderer imports only @common/…, ${PLAIN_PROTOCOL.join(', ')} and types from @protocol.`;
  }
  if (from[1] === 'panels' && to[1] === 'panels' && from[2] !== to[2])
    return 'A panel imports no other panel. Share it in state/ or ui/, or let the shell fill a slot.';
  return folderProblem(FLOORS, from, to);
}

/** @param {Import} imported */
function problemWith(imported) {
  const from = imported.file.split('/');
  const to = targetOf(imported);
  if (!to) return packageProblem(imported);
  if (!to[0]?.startsWith('src-')) return undefined;
  if (from[0] === 'src-renderer') return rendererProblem(imported, from, to);
  if (from[0] === 'src-main') return folderProblem(LAYERS, from, to);
  return to[0] === 'src-preload' || (to[0] === 'src-main' && to[1] === 'protocol')
    ? undefined
    : 'The preload script uses the protocol alone.';
}

/** @type {import('eslint').Rule.RuleModule} */
export const importRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = relative(root, context.filename).replaceAll(sep, '/');

    /** @param {import('eslint').Rule.Node & { source?: import('estree').Node, importKind?: string, exportKind?: string }} node */
    function check(node) {
      const { source, importKind, exportKind } = node;
      if (!source) return;
      const typeOnly = [importKind, exportKind].includes('type') || String(node.type) === 'TSImportType';
      const message =
        source.type === 'Literal'
          ? problemWith({ file, specifier: String(source.value), typeOnly })
          : 'Import a plain string, so that the import rules can read it.';
      if (message) context.report({ node: source, message });
    }

    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType':
        check,
    };
  },
};
