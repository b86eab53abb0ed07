import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { examplesIn } from '../support/doc-examples.js';
import { cli, read, ROOT, startHost, startProcess, workspaceWith, writeFiles } from '../support/harness.js';

test("the SDK reference's examples run, in JavaScript and Python", async () => {
  const { root } = await startHost(examplesIn('docs/sdk.md'));
  expect(cli(['check', root, '--strict']).status).toBe(0);
  const { exited, output } = startProcess(process.execPath, ['try-it.mjs'], { cwd: root });
  expect([(await exited)[0], output.stderr]).toEqual([0, '']);
  await expect.poll(() => output.stdout).toBe(examplesIn('docs/sdk.md')['output.txt']);
});

test('the first module of the guide runs', async () => {
  const { add } = await startHost(examplesIn('docs/writing-a-module.md'));
  expect(
    (await add('sky', { action: 'com.example.forecast', parameters: { city: { value: 'Oslo' } } })).result,
  ).toEqual({ city: 'Oslo', sky: 'clear', asked: 1 });
});

test("the scenario reference's example passes in the example workspace", () => {
  const root = workspaceWith({});
  cli(['init', '--example', root]);
  writeFiles(root, examplesIn('docs/scenarios.md'));
  expect(cli(['test', 'reference.scenario.yaml'], { cwd: root }).stdout).toContain('1 passed, 0 failed');
});

const pages = [
  ...readdirSync(ROOT),
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

test('every link between pages leads somewhere', () => {
  const broken = pages.flatMap((page) =>
    [...read(ROOT, page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .map(([, target]) => join(dirname(page), target))
      .filter((target) => !existsSync(join(ROOT, target))),
  );
  expect([pages.length > 5, broken]).toEqual([true, []]);
});
