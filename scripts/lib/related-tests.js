// Which slow tests concern a changed file. An import graph cannot tell: the harness imports the whole host, and most
// of these tests run the build.

/**
 * For each folder or file, its tests, the most telling first. The longest matching path applies. A name is a file of
 * tests/integration, or with `e2e/` before it one of tests/e2e.
 * @type {Record<string, string>}
 */
export const TESTS_BY_PATH = {
  'README.md': 'docs',
  docs: 'docs',
  'resources/example': 'cli recording declarations e2e/restaurant-story e2e/example-scenarios',
  'resources/python': 'python handler-failures python-lint stacks',
  'resources/templates': 'scaffold cli docs',
  'scripts/lint-python.js': 'python-lint',
  'scripts/lib/vue-script-parser.js': 'vue-lint',
  'src-main/automation': 'scenarios expectations scenario-views comparing exploring e2e/matchers',
  'src-main/bus': 'bus bus-fuzz limits pages',
  'src-main/cli': 'cli check convert output scenarios reports scaffold released-surface',
  'src-main/common': 'values stories expectations comparing platforms e2e/exact-values',
  'src-main/diagnostics': 'check settings entity-types e2e/editor',
  'src-main/electron': 'e2e/window e2e/page-isolation e2e/storage e2e/released-preferences',
  'src-main/framework': 'stories story-model links large-links timeline races effects values e2e/stage',
  'src-main/host': 'stories debugging bus stopping state-folder fresh-instance debugger sources large-start',
  'src-main/host/explorer': 'exploring e2e/exploring',
  'src-main/host/pages': 'pages e2e/pages e2e/page-isolation',
  'src-main/host/scenarios':
    'scenario-results scenario-editing scenario-updating e2e/scenarios e2e/authoring',
  'src-main/installation': 'platforms cli e2e/window e2e/released-preferences',
  'src-main/launcher': 'launching stopping output stacks killed-host platforms debugger python',
  'src-main/manifest': 'check convert live-index duplicate-urls e2e/editor',
  'src-main/playwright': 'type-changes e2e/matchers e2e/playwright-slips e2e/playwright-artifacts',
  'src-main/protocol': 'bus released-surface surface-changes values bus-fuzz stories released-files',
  'src-main/scenario': 'scenarios expectations scenario-views scenario-composing e2e/matchers',
  'src-main/trace/compare': 'comparing recording e2e/symptoms',
  'src-main/scenario-format': 'scenarios scenario-composing scenario-editing e2e/scenarios',
  'src-main/scenario-format/editor': 'scenario-editing scenario-updating e2e/authoring',
  'src-main/explorer': 'exploring e2e/exploring',
  'src-main/scenario/codegen': 'e2e/copy-as-test',
  'src-main/scenario/recorder': 'recording replaying e2e/copy-as-test',
  'src-main/reports': 'reports scenarios e2e/report',
  'src-main/trace': 'traces released-files e2e/failure-trace',
  'src-main/scenario/accept': 'scenario-updating e2e/qa-day',
  'src-main/schema': 'entity-types declarations e2e/entity-types',
  'src-main/sdk': 'stories links sdk-socket handler-failures bus released-surface type-changes e2e/pages',
  'src-main/store':
    'storage-faults killed-host state-folder disk-space large-links released-files e2e/storage',
  'src-main/typescript': 'typescript declarations stacks e2e/typescript',
  'src-main/workspace':
    'live-index watcher settings saving check duplicate-urls large-start scaffold sources',
  'src-preload': 'e2e/window',
  'src-renderer': 'e2e/window e2e/fit e2e/accessibility e2e/focus',
  'src-renderer/page-bridge': 'e2e/pages e2e/page-isolation',
  'src-renderer/panels/composer': 'e2e/window e2e/entity-types e2e/exact-values e2e/unsent-text',
  'src-renderer/panels/debugging': 'e2e/debugging e2e/symptoms',
  'src-renderer/panels/editor': 'e2e/editor e2e/typescript',
  'src-renderer/panels/inspector': 'e2e/symptoms e2e/stage e2e/payloads',
  'src-renderer/panels/logs': 'e2e/logs e2e/fit',
  'src-renderer/panels/modules': 'e2e/debugging e2e/exploring',
  'src-renderer/panels/scenarios': 'e2e/scenarios e2e/authoring e2e/qa-day',
  'src-renderer/panels/stage': 'e2e/stage e2e/pages e2e/unsent-text',
  'src-renderer/panels/timeline': 'e2e/restaurant-story e2e/fit e2e/payloads',
  'tests/compatibility': 'released-files released-surface surface-changes type-changes',
  'tests/releases': 'released-files released-surface e2e/released-preferences',
  'tests/support/corpus': 'exploring',
  'tests/support/shop': 'e2e/symptoms',
};

/** How many integration files fit in a quick check. An Electron file counts as three. */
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
    const size = isE2e(file) ? 3 : 1;
    if (size > room) {
      found.left.push(file);
    } else {
      found.chosen.push(file);
      room -= size;
    }
  }
  return found;
}
