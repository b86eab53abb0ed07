// What .ci/check runs for a change.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn, relatedTests, TESTS_BY_PATH } from '../../../scripts/lib/related-tests.js';
import { read, ROOT } from '../../support/files.js';

const filesUnder = (folder: string) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .map((file) => `${folder}/${String(file).replaceAll('\\', '/')}`)
    .filter((file) => /\.(?:ts|vue)$/.test(file));
const sources = new Map(
  ['tests/integration', 'tests/e2e'].flatMap(filesUnder).map((file) => [file, read(ROOT, file)]),
);
const related = (...changed: string[]) => relatedTests(changed, sources);
const named = Object.values(TESTS_BY_PATH).flatMap(filesIn);

test('the table names only what exists, and leaves out no test and no source', () => {
  expect([...Object.keys(TESTS_BY_PATH), ...named].filter((path) => !existsSync(join(ROOT, path)))).toEqual(
    [],
  );
  const tests = [...sources.keys()].filter((file) => /\.(?:test|spec)\.ts$/.test(file));
  expect(tests.filter((file) => !named.includes(file))).toEqual([]);
  const product = ['src-main', 'src-preload', 'src-renderer'].flatMap(filesUnder);
  expect(product.filter((file) => related(file).chosen.length === 0)).toEqual([]);
});

test("a change in one place runs all of that place's tests", () => {
  for (const [path, row] of Object.entries(TESTS_BY_PATH))
    expect(related(`${path}/file.txt`), path).toEqual({ chosen: filesIn(row), left: [] });
});

test('a changed test runs, and so do those that import a changed helper, but not a deleted one', () => {
  expect(related('tests/e2e/logs.spec.ts', 'tests/e2e/gone.spec.ts').chosen).toEqual([
    'tests/e2e/logs.spec.ts',
  ]);
  expect(related('tests/support/inspector.ts').chosen).toContain('tests/integration/host/debugger.test.ts');
});

test('a wide change runs its own tests and the first of each place, and lists the rest', () => {
  const places = ['src-main/cli', 'src-main/launcher', 'src-main/workspace'];
  const own = 'tests/integration/framework/timeline.test.ts';
  const { chosen, left } = related(...places.map((place) => `${place}/file.ts`), own);
  const rows = places.map((place) => filesIn(TESTS_BY_PATH[place]));
  expect(chosen.slice(0, 4)).toEqual([own, ...rows.map(([first]) => first)]);
  expect(left).not.toEqual([]);
  expect(new Set([...chosen, ...left])).toEqual(new Set([own, ...rows.flat()]));
});
