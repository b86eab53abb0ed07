// Which slow tests concern a changed file. An import graph cannot tell: the harness imports the whole host, and most
// of these tests run the build.

/**
 * For each folder or file, its tests, the most telling first. The longest matching path applies. A name is a file of
 * tests/integration, or with `e2e/` before it one of tests/e2e.
 * @type {Record<string, string>}
 */
export const TESTS_BY_PATH = {
  'README.md': 'project/docs',
  docs: 'project/docs',
  'resources/example':
    'cli/cli scenario/recording schema/declarations e2e/restaurant-story e2e/playwright/example-scenarios',
  'resources/mail': 'agents/mail e2e/mail',
  'resources/python': 'sdk/python sdk/handler-failures project/python-lint launcher/stacks',
  'resources/templates': 'cli/scaffold cli/frameworks cli/cli project/docs',
  'scripts/lint-python.js': 'project/python-lint',
  'scripts/lib/vue-script-parser.js': 'project/vue-lint',
  'src-main/automation':
    'automation/history scenario/scenarios scenario/expectations trace/comparing explorer/corpus e2e/playwright/matchers',
  'src-main/bus': 'bus/bus bus/bus-fuzz bus/limits host/pages',
  'src-main/cli':
    'cli/cli cli/check cli/convert launcher/output scenario/scenarios scenario/reports cli/scaffold compatibility/released-surface',
  'src-main/common':
    'bus/values framework/stories scenario/expectations trace/comparing launcher/platforms e2e/exact-values',
  'src-main/diagnostics': 'cli/check workspace/settings schema/entity-types e2e/editor',
  'src-main/disk': 'workspace/saving trace/traces cli/scaffold sdk/typescript',
  'src-main/electron': 'e2e/window e2e/ending e2e/stage/page-isolation e2e/released-preferences',
  'src-main/framework':
    'framework/stories framework/story-model framework/relaunching framework/resuming framework/links framework/timeline framework/races framework/effects bus/values e2e/stage/stage',
  'src-main/framework/links':
    'framework/links framework/shared-values framework/large-links framework/races bus/values e2e/stage/stage',
  'src-main/framework/agents': 'agents/agents agents/agent-scenarios agents/profiles e2e/agents',
  'src-main/host/profiles': 'agents/profiles agents/agents',
  'src-main/common/secrets': 'agents/secrets e2e/agents',
  'src-main/host/secrets': 'agents/secrets e2e/agents e2e/scenarios/drawn-pages',
  'src-main/host':
    'framework/stories host/debugging bus/bus launcher/stopping host/state-folder host/fresh-instance host/debugger host/sources host/large-start',
  'src-main/host/activity': 'host/settle scenario/expectations host/fresh-instance explorer/corpus',
  'src-main/host/explorer': 'explorer/exploring e2e/scenarios/exploring',
  'src-main/host/pages': 'host/pages scenario/pages cli/frameworks e2e/stage/pages e2e/stage/page-isolation',
  'src-main/host/pages/drawing': 'scenario/pages e2e/stage/recording-pages e2e/playwright/draw-pages',
  'src-main/host/scenarios':
    'scenario/results scenario/verdicts scenario/editing scenario/accepting e2e/scenarios/scenarios e2e/scenarios/authoring',
  'src-main/installation': 'launcher/platforms cli/cli e2e/window e2e/released-preferences',
  'src-main/launcher':
    'launcher/launching launcher/stopping launcher/output launcher/stacks launcher/killed-host launcher/platforms host/debugger sdk/python',
  'src-main/manifest': 'cli/check cli/convert workspace/live-index workspace/duplicate-urls e2e/editor',
  'src-main/playwright':
    'compatibility/type-changes e2e/playwright/matchers e2e/playwright/playwright-slips e2e/playwright/playwright-artifacts',
  'src-main/protocol':
    'bus/bus compatibility/released-surface compatibility/surface-changes bus/values bus/bus-fuzz framework/stories compatibility/released-files',
  'src-main/scenario':
    'scenario/scenarios scenario/expectations scenario/views scenario/composing e2e/playwright/matchers',
  'src-main/trace/compare': 'trace/comparing scenario/recording e2e/symptoms',
  'src-main/scenario-format':
    'scenario/scenarios compatibility/released-files scenario/composing scenario/editing e2e/scenarios/scenarios',
  'src-main/scenario-format/editor': 'scenario/editing scenario/accepting e2e/scenarios/authoring',
  'src-main/explorer': 'explorer/corpus explorer/exploring',
  'src-main/scenario/editor': 'scenario/editing e2e/scenarios/authoring',
  'src-main/scenario/expectations':
    'scenario/expectations scenario/views scenario/accepting scenario/recording scenario/editing e2e/playwright/matchers',
  'src-main/scenario/expectations/revising':
    'scenario/accepting-wildcards scenario/accepting scenario/replaying',
  'src-main/scenario/codegen': 'e2e/playwright/copy-as-test',
  'src-main/scenario/recorder':
    'scenario/recording scenario/replaying e2e/stage/recording-pages e2e/playwright/copy-as-test',
  'src-main/reports': 'scenario/reports scenario/scenarios e2e/scenarios/report',
  'src-main/trace': 'trace/traces compatibility/released-files e2e/playwright/failure-trace',
  'src-main/scenario/accept':
    'scenario/accepting scenario/accepting-wildcards scenario/accepting-in-time e2e/scenarios/qa-day',
  'src-main/schema': 'schema/entity-types schema/declarations e2e/entity-types',
  'src-main/sdk':
    'framework/stories framework/links bus/sdk-socket sdk/handler-failures bus/bus compatibility/released-surface compatibility/type-changes e2e/stage/pages',
  'src-main/store':
    'store/storage-faults launcher/killed-host host/state-folder store/disk-space framework/large-links compatibility/released-files e2e/storage',
  'src-main/timing': 'host/large-start trace/comparing framework/timeline',
  'src-main/typescript': 'sdk/typescript schema/declarations launcher/stacks e2e/typescript',
  'src-main/workspace':
    'workspace/live-index workspace/real-manifests workspace/watcher workspace/settings workspace/saving cli/check workspace/duplicate-urls host/large-start cli/scaffold host/sources',
  'src-preload': 'e2e/window',
  'src-renderer': 'e2e/window e2e/fit e2e/accessibility e2e/focus',
  'src-renderer/state': 'window/navigation window/drafts window/actions e2e/window e2e/focus e2e/editor',
  'src-renderer/shell': 'window/commands e2e/window e2e/fit e2e/accessibility',
  'src-renderer/controls': 'e2e/window e2e/accessibility e2e/focus e2e/storage',
  'src-renderer/ui/single-press.ts': 'e2e/gestures',
  'src-renderer/page-bridge':
    'scenario/pages e2e/stage/recording-pages e2e/stage/pages e2e/stage/page-isolation',
  'src-renderer/panels/composer': 'window/composer e2e/entity-types e2e/exact-values e2e/unsent-text',
  'src-renderer/panels/debugging': 'e2e/debugging e2e/symptoms',
  'src-renderer/panels/editor': 'e2e/editor e2e/typescript',
  'src-renderer/panels/inspector': 'e2e/symptoms e2e/stage/stage e2e/payloads',
  'src-renderer/panels/logs': 'e2e/logs e2e/fit',
  'src-renderer/panels/modules': 'e2e/debugging e2e/scenarios/exploring',
  'src-renderer/panels/scenarios':
    'window/scenario-edits e2e/scenarios/scenarios e2e/scenarios/authoring e2e/scenarios/qa-day',
  'src-renderer/panels/stage': 'window/stage e2e/stage/stage e2e/stage/pages e2e/scenarios/drawn-pages',
  'src-renderer/panels/stories': 'window/stories e2e/window e2e/gestures e2e/storage',
  'src-renderer/panels/timeline': 'e2e/restaurant-story e2e/fit e2e/payloads',
  'tests/compatibility':
    'compatibility/released-files compatibility/released-surface compatibility/surface-changes compatibility/type-changes',
  'tests/releases': 'compatibility/released-files compatibility/released-surface e2e/released-preferences',
  'tests/support/corpus': 'explorer/corpus explorer/exploring',
  'tests/bench/regressions': 'agents/mail',
  'tests/support/shop': 'e2e/symptoms',
};

/** How many integration files fit in a quick check. One of Electron tests counts as three, and one of the explorer's as five. */
const ROOM = 12;
const SLOW_TEST = /^tests\/(?:integration\/.*\.test|e2e\/.*\.spec)\.ts$/;

/**
 * @param {string} file
 * @returns {boolean}
 */
export const isE2e = (file) => file.startsWith('tests/e2e/');

/**
 * @param {string} row Of `TESTS_BY_PATH`.
 * @returns {string[]}
 */
export function filesIn(row) {
  return row
    .split(' ')
    .map((name) => (name.startsWith('e2e/') ? `tests/${name}.spec.ts` : `tests/integration/${name}.test.ts`));
}

/**
 * @param {string} file
 * @returns {string[]}
 */
function testsInTable(file) {
  const [row] = Object.entries(TESTS_BY_PATH)
    .filter(([path]) => `${file}/`.startsWith(`${path}/`))
    .sort(([a], [b]) => b.length - a.length);
  return row ? filesIn(row[1]) : [];
}

/**
 * @param {string} file
 * @param {Map<string, string>} tests
 * @returns {string[]} The tests that import it, if it is one of their helpers.
 */
function testsImporting(file, tests) {
  const name = /^tests\/.*(\/[^/]+)\.ts$/.exec(file)?.[1];
  return name ? [...tests].filter(([, text]) => text.includes(`${name}.js'`)).map(([test]) => test) : [];
}

/**
 * @param {string[]} changed Files, from the root.
 * @param {Map<string, string>} sources The text of each file in tests/integration and tests/e2e.
 * @returns {{chosen: string[], left: string[]}} The test files that fit in a quick check, and those that do not.
 */
export function relatedTests(changed, sources) {
  const tests = new Map([...sources].filter(([file]) => SLOW_TEST.test(file)));
  const lists = changed.map((file) => [...testsInTable(file), ...testsImporting(file, tests)]);
  // Changed tests come first, then every file's most telling test, then every file's second, and so on.
  const ranked = lists.flatMap((list) => list.map((file, rank) => ({ file, rank })));
  const inOrder = ranked.sort((a, b) => a.rank - b.rank).map(({ file }) => file);
  /** @type {ReturnType<typeof relatedTests>} */
  const found = { chosen: [], left: [] };
  let room = ROOM;
  for (const file of new Set([...changed.filter((file) => tests.has(file)), ...inOrder])) {
    let size = isE2e(file) ? 3 : 1;
    if (file.includes('/explorer/')) size = 5;
    if (size > room) {
      found.left.push(file);
    } else {
      found.chosen.push(file);
      room -= size;
    }
  }
  return found;
}
