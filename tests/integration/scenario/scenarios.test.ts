import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import {
  CLI,
  cli,
  EXAMPLE,
  isAlive,
  puppet,
  read,
  run,
  script,
  startHost,
  startProcess,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

const modules = { 'storyscope.json': {}, ...puppet('a', { typed: { who: 'person' } }), ...puppet('b') };
const scenario = (name: string, steps: object[], rest: object = {}) => ({
  [`${name}.scenario.yaml`]: stringify({ version: 1, ...rest, steps }),
});
const add = (intent: object, name = 'x') => ({ add: { name, ...intent } });
const testIn = (root: string, ...args: string[]) => cli(['test', ...args], { cwd: root });
const PASSING = [add(run('a'))];

describe('storyscope test', () => {
  test("passes the example's scenarios while a console has the workspace open, and leaves that alone", async () => {
    const root = workspaceWith({});
    cpSync(EXAMPLE, root, { recursive: true });
    const { call } = await startHost(root);
    const { status, json } = testIn(root, '--json');
    expect([status, json.passed, json.failed, json.skipped]).toEqual([0, 3, 0, 1]);
    expect(json.coverage.unexercised.map(({ module }) => module)).toEqual(['restaurants', 'transit']);
    expect((await call('story.list', {})).stories).toEqual([]);
  });

  test('every kind of expectation can fail, and says expected against actual', () => {
    const act = add(
      script(
        'a',
        "console.log('printed'); await module.show([{ type: 'text', text: 'shown' }]); await module.ownLink('own').set(1); return { n: 1 }",
      ),
    );
    const wrong = {
      outcome: [{ outcome: 'reused' }, 'launched'],
      module: [{ module: 'b' }, 'a'],
      process: [{ process: 'same' }, 'new'],
      state: [{ state: 'failed' }, 'running'],
      result: [{ result: { n: 2 } }, { n: 1 }],
      fails: [{ fails: 'MODULE_EXITED' }, 'OK'],
      intents: [{ intents: [] }, [expect.objectContaining({ action: 'a.script' })]],
      links: [{ links: { script: 'other' } }, act.add.parameters.script.value],
      ownLinks: [{ ownLinks: { own: 2 } }, 1],
      text: [{ text: 'hidden' }, ['shown']],
      log: [{ log: 'PRINTED' }, ['printed']],
      instance: [{ instance: 'y', intents: [] }, undefined],
    };
    const files = Object.entries(wrong).map(([name, [expected]]) =>
      scenario(name, [act, { expect: expected, timeoutMs: 200 }]),
    );
    const { status, json } = testIn(workspaceWith(Object.assign({}, modules, ...files)), '--json');
    expect([status, json.passed]).toEqual([1, 0]);
    for (const { name, steps } of json.scenarios)
      expect([name, steps[0].state, steps[1].failure.actual]).toEqual([name, 'passed', wrong[name][1]]);
  });

  test('a wrong answer fails its step without waiting, and a late right one passes', () => {
    const late = add(script('a', 'await new Promise((done) => setTimeout(done, 100)); return 1'));
    const anHour = { timeoutMs: 3_600_000 };
    const root = workspaceWith({
      ...modules,
      ...scenario('result', [{ ...late, expect: [{ text: 'never shown' }, { result: 2 }] }], anHour),
      ...scenario('outcome', [{ ...late, expect: { outcome: 'reused' } }], anHour),
      ...scenario('fails', [{ ...late, wait: false }, { expect: { fails: 'MODULE_EXITED' } }], anHour),
      ...scenario('right', [{ ...late, wait: false }, { expect: { result: 1 } }], anHour),
    });
    const { json } = cli(['test', '--json'], { cwd: root, timeout: 50_000 });
    expect(
      Object.fromEntries(json.scenarios.map(({ name, steps }) => [name, steps.at(-1).failure?.actual])),
    ).toEqual({ result: 1, outcome: 'launched', fails: 'OK', right: undefined });
  });

  test('a long name is not cut within a character', async () => {
    const name = `${'a'.repeat(198)}${'𝒳'.repeat(9)}`;
    const { call } = await startHost({ ...modules, ...scenario('long', PASSING, { name }) });
    const file = 'long.scenario.yaml';
    await call('scenario.run', { file });
    await expect.poll(async () => (await call('scenario.get', { file })).state).toBe('passed');
  });

  test('expectations wait for what comes later, and an unexpected failure fails its step', () => {
    const later = add(script('a', "setTimeout(() => module.addModule('c', { action: 'b.run' }), 300)"));
    const root = workspaceWith({
      ...modules,
      ...scenario('later', [{ ...later, expect: { instance: 'x/c', result: { nth: 1 } } }]),
      ...scenario('throws', [add(script('a', "throw new Error('oops')")), add(run('a'))]),
      ...scenario('silent', [
        add(run('a')),
        { ...add(script('a', 'await new Promise(() => {})')), timeoutMs: 200 },
      ]),
      ...scenario('no-button', [add(run('a')), { tap: { in: 'x', on: 'Go' }, timeoutMs: 200 }]),
    });
    expect(
      Object.fromEntries(
        testIn(root, '--json').json.scenarios.map(({ name, steps }) => [
          name,
          steps.map(({ state, failure }) => failure?.message ?? state),
        ]),
      ),
    ).toEqual({
      later: ['passed'],
      throws: [expect.stringMatching(/HANDLER_REJECTED.*oops/), 'pending'],
      silent: ['passed', expect.stringContaining('wait: false')],
      'no-button': ['passed', expect.stringContaining('no button or item "Go"')],
    });
  });

  test("a failure leaves a trace and no process; users' text stays text in JUnit and HTML", async () => {
    const odd = '<script>alert(1)</script> & "q" ]]> \x1b[31m';
    const failing = [
      add(script('a', 'return process.pid'), odd.slice(0, 20)),
      { check: odd },
      { expect: { result: odd }, timeoutMs: 50 },
    ];
    const root = workspaceWith({ ...modules, ...scenario('odd', failing, { name: odd }) });
    const { status, stdout } = testIn(root, '--junit', 'out/junit.xml', '--html', 'out/report.html');
    expect(status).toBe(1);
    expect(stdout).toMatch(/odd\.scenario\.yaml:\d+: step 3/);
    expect(isAlive(Number(/Actual: (\d+)/.exec(stdout)![1]))).toBe(false);

    const xml = read(root, 'out/junit.xml');
    expect(XMLValidator.validate(xml)).toBe(true);
    const { testsuite } = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: '',
      htmlEntities: true,
    }).parse(xml).testsuites;
    expect(testsuite).toMatchObject({
      name: odd.replace('\x1b', '\ufffd'),
      tests: '2',
      failures: '1',
      skipped: '1',
      testcase: [{ failure: {} }, { skipped: {} }],
    });
    expect(read(root, 'out/report.html')).toContain('&#60;script&#62;alert(1)');
    expect(read(root, 'out/report.html')).not.toContain('<script');

    const { call } = await startHost({});
    const { story } = await call('trace.import', { text: read(root, /Trace: (.*)/.exec(stdout)![1]) });
    expect((await call('story.timeline', { story: story! })).rows[0].label).toBe('launched');
  });

  test('paths, --grep, --shard and --repeat choose what runs', () => {
    const root = workspaceWith({
      ...modules,
      ...scenario('one', PASSING),
      ...scenario('sub/two', PASSING),
      ...scenario('sub/three', PASSING),
    });
    const names = (...args: string[]) =>
      testIn(root, '--json', ...args).json.scenarios.map(({ name }) => name);
    expect(names('sub')).toEqual(['three', 'two']);
    expect(names('--grep', '^ONE', '--repeat', '2', '--workers', '1')).toEqual(['one', 'one']);
    expect([names('--shard', '1/2'), names('--shard', '2/2')]).toEqual([['one', 'two'], ['three']]);
    expect(testIn(root, '--shard', '3/2').status).toBe(2);
  });

  test('a mistake in one scenario stops all before anything runs, and finding none is an error', () => {
    const marks = [add(script('a', "(await import('node:fs')).writeFileSync('ran', '')"))];
    const root = workspaceWith({
      ...modules,
      ...scenario('good', marks),
      ...scenario('typo', [{ ...PASSING[0], expect: { module: 'bb' } }]),
    });
    expect(testIn(root)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/typo\.scenario\.yaml:7:15: error unknown-module.*Did you mean "b"/),
    });
    expect(existsSync(join(root, 'a/ran'))).toBe(false);
    expect(testIn(root, 'good.scenario.yaml', '--grep', 'nope')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No scenario matches'),
    });
    expect(testIn(root, 'a')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No scenario was found in a.'),
    });
    expect(testIn(workspaceWith(modules)).stderr).toContain('No scenario was found in this folder.');
  });

  test('--watch runs again when a module changes', async () => {
    const root = workspaceWith({ ...modules, ...scenario('one', PASSING) });
    const { output } = startProcess(process.execPath, [CLI, 'test', '--watch'], { cwd: root });
    await expect.poll(() => output.stdout).toMatch(/1 passed[^]*Watching/);
    writeFiles(root, { 'a/main.mjs': 'process.exit(1)' });
    await expect.poll(() => output.stdout).toContain('0 passed, 1 failed');
  });
});

test('every summary counts a manual check that was skipped', async () => {
  const files = {
    ...modules,
    ...scenario('walk', [...PASSING, { check: 'Looks right' }, { check: 'Reads well' }]),
  };
  const { root, call } = await startHost(files);
  const { stdout } = testIn(root, '--html', 'report.html');
  expect(stdout).toMatch(/walk .*, 2 manual checks skipped\n[^]*1 passed, 0 failed, 2 manual checks skipped/);
  expect(read(root, 'report.html')).toMatch(
    /1 passed, 0 failed, 2 manual checks skipped[^]*>passed, 2 manual checks skipped</,
  );

  const file = 'walk.scenario.yaml';
  const state = async () => (await call('scenario.get', { file })).state;
  await call('scenario.run', { file });
  await expect.poll(state).toBe('waiting');
  expect((await call('scenario.report', { file })).html).toContain('0 passed, 0 failed, 1 not finished');
  for (const verdict of ['passed', 'skipped'] as const) {
    await expect.poll(state).toBe('waiting');
    await call('scenario.answer', { file, verdict });
  }
  await expect.poll(state).toBe('passed');
  expect((await call('scenario.list', {})).scenarios).toMatchObject([{ state: 'passed', skipped: 1 }]);
  expect((await call('scenario.report', { file })).html).toContain(
    '1 passed, 0 failed, 1 manual check skipped',
  );
});
