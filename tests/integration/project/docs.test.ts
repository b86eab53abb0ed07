import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { examplesIn } from '../../support/doc-examples.js';
import {
  cli,
  failureOf,
  read,
  ROOT,
  startHost,
  startProcess,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

test("the SDK reference's examples run, in JavaScript and Python", async () => {
  const { root } = await startHost(examplesIn('docs/sdk.md'));
  expect(cli(['check', root, '--strict']).status).toBe(0);
  const { exited, output } = startProcess(process.execPath, ['try-it.mjs'], { cwd: root });
  expect([(await exited)[0], output.stderr]).toEqual([0, '']);
  await expect.poll(() => output.stdout).toBe(examplesIn('docs/sdk.md')['output.txt']);
});

test("the scenarios of the agents' guide pass", () => {
  const { stdout, stderr } = cli(['test'], { cwd: workspaceWith(examplesIn('docs/agents.md')) });
  expect(stdout + stderr).toContain('2 passed, 0 failed');
});

test('the first module of the guide runs', async () => {
  const { add } = await startHost(examplesIn('docs/writing-a-module.md'));
  expect(
    (await add('sky', { action: 'com.example.forecast', parameters: { city: { value: 'Oslo' } } })).result,
  ).toEqual({ city: 'Oslo', sky: 'clear', asked: 1 });
});

test('the guide leads from an empty folder to two typed modules, and a slip is caught twice', async () => {
  const root = workspaceWith({});
  const blocks = read(ROOT, 'docs/typed-modules.md').matchAll(/^```\w+ (?:run|file=(\S+))\n([^]*?)^```$/gm);
  for (const [, file, code] of blocks) {
    if (file) writeFiles(root, { [file]: code });
    else
      for (const line of code.trim().split('\n'))
        expect([line, cli(line.split(' ').slice(1), { cwd: root }).status]).toEqual([line, 0]);
  }
  const compile = () =>
    spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd: root, encoding: 'utf8' }).stdout;
  const order = { action: 'shop.order', parameters: { text: { value: 'Ada' } } };
  expect(compile()).toBe('');
  const { add } = await startHost(root);
  expect((await add('right', order)).result).toBe('Ada pays 12 euros.');

  writeFiles(root, { 'menu/bin/main.ts': read(root, 'menu/bin/main.ts').replace('count', 'cuont') });
  expect(compile()).toMatch(/^menu.bin.main\.ts\(8,.*cuont/s);
  expect((await failureOf(add('wrong', order))).message).toContain(read(root, 'refusal.txt').trim());
});

test("the example's declarations are current", () => {
  expect(cli(['types', '--check', '--workspace', join(ROOT, 'resources/example')]).status).toBe(0);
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
