import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { saveFinding } from '../../../src-main/host/explorer/finding-files.js';
import { filesOf } from '../../support/corpus/specimen.js';
import { explore, LONG, named } from '../../support/exploring.js';
import {
  CLI,
  EXAMPLE,
  isAlive,
  moduleFiles,
  read,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { consoleFor, desk, failuresIn, scenarios, send, suiteWith, testIn } from '../../support/scenarios.js';

test('a seed gives the same again, and only a test that names the finding runs it', { timeout: LONG }, () => {
  const root = workspaceWith({
    ...filesOf(named('empty-list')),
    ...scenarios({
      a: [
        {
          add: {
            name: 'x',
            handler: 'empty-list',
            parameters: { scores: { type: 'corpus.Scores', value: [1] } },
          },
        },
      ],
    }),
  });
  const { status, json, stderr } = explore(root, '--json');
  expect(stderr).toContain('real code on made-up input');
  expect([status, json.seed]).toEqual([1, 1]);
  expect(json.findings).toMatchObject([
    {
      url: expect.stringContaining('empty-list'),
      kind: 'throw',
      message: expect.stringContaining('Reduce of empty'),
    },
  ]);
  expect(explore(root, '--json').json).toEqual(json);
  expect(explore(root).stdout).toMatch(
    /throw in empty-list\n.*\n {2}at .*empty-list\/main\.mjs:8[^]*1 finding in 1 module, with seed 1/,
  );
  expect(readdirSync(join(root, 'storyscope-results'))).toHaveLength(1);
  expect(testIn(root, '--json')).toMatchObject({ status: 0, json: { passed: 1, failed: 0 } });
  expect(testIn(root, json.findings[0].scenario)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('threw at empty-list/main.mjs:8'),
  });
  expect(testIn(root, json.findings[0].scenario, '--update', '--json')).toMatchObject({
    status: 1,
    json: { updated: [] },
    stderr: expect.stringContaining('is a finding'),
  });
  expect(parse(read(json.findings[0].scenario)).tags).toEqual(['finding']);
});

test(
  'a type with neither schema nor sample is not guessed, which fails if that leaves nothing to explore, and a sample in a scenario covers it',
  { timeout: LONG },
  () => {
    const files = moduleFiles(
      'shy',
      { open: { thing: 'my.Thing' } },
      `import { startModule } from 'storyscope/sdk';
    startModule({ onIntent: ({ parameters }) => parameters.thing.value.secret.length });`,
    );
    expect(explore(suiteWith(files), '--json')).toMatchObject({
      status: 1,
      json: {
        findings: [],
        coverage: [{ steps: 0, skipped: expect.any(String), notCovered: [{ type: 'my.Thing' }] }],
      },
    });
    const sample = {
      add: {
        name: 'x',
        action: 'open',
        parameters: { thing: { type: 'my.Thing', value: { secret: 'word' } } },
      },
    };
    expect(explore(suiteWith(files, scenarios({ a: [sample] })), '--json')).toMatchObject({
      status: 0,
      json: { coverage: [{ skipped: null, notCovered: [] }] },
    });
  },
);

test(
  "a child's fault is the child's, once; a stub keeps it from running, and a waiver excuses both",
  { timeout: LONG },
  () => {
    const files = {
      ...desk({ open: "await module.addModule('child', { action: 'pay' })" }),
      ...moduleFiles(
        'bank',
        { pay: {} },
        `import { writeFileSync } from 'node:fs';
      import { startModule } from 'storyscope/sdk';
      writeFileSync('ran', '');
      startModule({ onIntent() { throw new Error('Closed today'); } });`,
      ),
    };
    const withBank = (bank: object) => suiteWith(files, { 'storyscope.json': { modules: { bank } } });
    expect(explore(withBank({}), '--json').json.findings).toMatchObject([{ module: 'bank', kind: 'throw' }]);
    const waived = explore(withBank({ waive: ['Closed'] }), 'desk', '--json', '--steps', '20');
    expect([waived.status, waived.json.coverage[0].waived > 0]).toEqual([0, true]);
    const stubbed = withBank({ stub: { error: 'No' } });
    expect(explore(stubbed, '--json').json).toMatchObject({
      findings: [],
      coverage: [{ skipped: 'It is stubbed.' }, { skipped: null }],
    });
    expect(existsSync(join(stubbed, 'bank/ran'))).toBe(false);
  },
);

test(
  'a module that dies as it loads is a crash, one with nothing to run is not, and a wrong name is a wrong call',
  { timeout: LONG },
  () => {
    const { 'hollow/main.mjs': source, ...hollow } = moduleFiles('hollow', { other: {} }, '');
    const root = suiteWith(
      moduleFiles('broken', { open: {} }, `${source}throw new Error('At once');`),
      hollow,
    );
    expect(explore(root, '--json').json).toMatchObject({
      findings: [{ module: 'broken', kind: 'crash', message: 'Error: At once', steps: 1 }],
      coverage: [{ steps: 1 }, { steps: 0, skipped: expect.stringContaining('main.mjs') }],
    });
    expect(explore(root, 'brokn')).toMatchObject({ status: 2, stderr: expect.stringContaining('"broken"') });
  },
);

test('Ctrl+C leaves no process behind, not even one that loops for ever', { timeout: LONG }, async () => {
  const root = suiteWith(
    desk({ open: "(await import('node:fs')).writeFileSync('pid', String(process.pid)); for (;;);" }),
  );
  const child = spawn(process.execPath, [CLI, 'explore', '--json', '--timeout', '600000'], { cwd: root });
  let printed = '';
  child.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  await expect
    .poll(() => existsSync(join(root, 'desk/pid')) && read(root, 'desk/pid'), { timeout: 60_000 })
    .toBeTruthy();
  child.kill('SIGINT');
  expect(await once(child, 'close')).toEqual([1, null]);
  expect(JSON.parse(printed)).toMatchObject({ state: 'stopped', findings: [] });
  expect(isAlive(Number(read(root, 'desk/pid')))).toBe(false);
});

test('the example comes out clean', { timeout: LONG }, () => {
  const root = workspaceWith({});
  cpSync(EXAMPLE, root, { recursive: true });
  const { status, json } = explore(root, '--json', '--steps', '70');
  expect([status, json.findings]).toEqual([0, []]);
  expect(json.coverage.filter(({ steps }) => steps > 0)).toHaveLength(8);
});

test(
  '"sound" waits for a late fault and sees one that was caught, "answered" wants every answer, and an optional tap may be left out',
  { timeout: LONG },
  () => {
    const acts = {
      fine: "await show({ type: 'button', id: 'late', label: 'Late' })",
      late: 'setTimeout(() => process.exit(0), 300)',
      caught: "await module.addModule('child', { action: 'nobody' }).catch(() => null)",
      waits: "await show({ type: 'button', id: 'fine', label: 'OK' }); await new Promise(() => {})",
      mute: 'await new Promise(() => {})',
    };
    const sound = { expect: { sound: true } };
    const unwaited = { wait: false, timeoutMs: 3000 };
    const failures = failuresIn(
      suiteWith(
        desk(acts),
        scenarios({
          fine: [{ ...send('fine'), expect: { sound: true, answered: true } }],
          late: [{ ...send('late'), ...sound }],
          caught: [{ ...send('caught'), ...sound }],
          waits: [{ ...send('waits'), wait: false, ...sound }],
          mute: [{ ...send('mute'), ...unwaited, ...sound }],
          owed: [{ ...send('waits'), ...unwaited, expect: { answered: true } }],
          gone: [send('fine'), { tap: { in: 'x', on: 'Gone', optional: true }, ...sound }],
          there: [send('fine'), { tap: { in: 'x', on: 'Late', optional: true }, ...sound }],
        }),
      ),
    );
    const saying = (words: string) => ({ message: expect.stringContaining(words) });
    expect(failures).toMatchObject({
      fine: null,
      late: saying('ended by itself'),
      caught: saying('broke a contract'),
      waits: null,
      mute: saying('did not answer'),
      owed: saying('did not answer'),
      gone: null,
      there: saying('ended by itself'),
    });
  },
);

test('a misspelt stub stops it before anything runs, and a race can be waived', { timeout: LONG }, () => {
  const withSettings = (modules: object) =>
    workspaceWith({ ...filesOf(named('drops-the-newer')), 'storyscope.json': { modules } });
  expect(explore(withSettings({ 'drops-the-nwer': { stub: {} } }))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Nothing was run'),
  });
  expect(
    explore(withSettings({ 'drops-the-newer': { waive: ['When two intents overlap'] } }), '--json'),
  ).toMatchObject({
    status: 0,
    json: { coverage: [{ waived: 1 }] },
  });
});

test('only a finding can be kept, and keeping it overwrites no scenario', async () => {
  const [mine, found] = ['mine', 'found'].map((name) => ({ version: 2, name, steps: [send('open')] }));
  const root = suiteWith(desk({ open: '' }), {
    'scenarios/a.scenario.yaml': mine,
    'storyscope-results/a.scenario.yaml': found,
  });
  const { call } = await consoleFor(root);
  await expect(call('explore.keep', { file: '.' })).rejects.toThrow('has no scenario');
  await expect(call('explore.keep', { file: 'scenarios/a.scenario.yaml' })).rejects.toThrow(
    'part of the suite',
  );
  const { file } = await call('explore.keep', { file: 'storyscope-results/a.scenario.yaml' });
  expect([file, parse(read(root, file)).name]).toEqual(['scenarios/a-2.scenario.yaml', 'found']);
  expect(parse(read(root, 'scenarios/a.scenario.yaml')).name).toBe('mine');
});

test('a bug that is found again replaces its file, unless a person has edited that', async () => {
  const root = suiteWith(desk({ open: '' }));
  const { workspace } = (await consoleFor(root)).host.services;
  const draft = { url: workspace.index.modules[0].url, kind: 'throw', cause: 'c', played: { steps: [] } };
  const find = (name: string, seed = 1) =>
    saveFinding(workspace, draft as never, `name: ${name}\ndescription: Found with seed ${seed}.\n`).scenario;
  const file = find('long');
  expect([find('short'), parse(read(root, file)).name]).toEqual([file, 'short']);

  const edited = `${read(root, file)}# Ask Ann about this\n`;
  writeFiles(root, { [file]: edited });
  expect(find('short', 2)).toBe(file);
  const other = find('other');
  expect([other, find('shorter')]).toEqual(Array(2).fill(file.replace('.scenario', '-2.scenario')));
  expect([read(root, file), parse(read(root, other)).name]).toEqual([edited, 'shorter']);
});

test('steps that overlap are stepped through together, and no finding is accepted, even once it is kept', async () => {
  // The first intent is answered only after the second, and so overwrites its view.
  const acts = {
    slow: "await new Promise((done) => (memory.done = done)); await show('Old')",
    fast: "await show('New'); memory.done()",
  };
  const race = [
    { ...send('slow'), wait: false },
    { expect: { state: 'running' } },
    { ...send('fast'), expect: { answered: true } },
    { expect: { view: [{ text: 'New' }] } },
  ];
  const root = suiteWith(
    desk(acts),
    scenarios({ 'storyscope-results/a': race, kept: { tags: ['finding'], steps: race } }),
  );
  const { call, file, reach, text } = await consoleFor(root, 'storyscope-results/a.scenario.yaml');
  await call('scenario.run', { file, through: 0 });
  expect((await reach(/paused/)).steps.map(({ state }) => state)).toEqual([
    'passed',
    'passed',
    'passed',
    'pending',
  ]);
  await call('scenario.run', { file, through: 3 });
  const { failure } = (await reach(/failed/)).steps[3];
  expect([failure!.actual, failure!.acceptable]).toEqual([['text: Old'], undefined]);

  const before = text();
  for (const accept of ['failure', 'all', 'wildcards'] as const) {
    await expect(call('scenario.update', { file, accept })).rejects.toThrow('or discard the finding');
    await expect(call('scenario.update', { file: 'kept.scenario.yaml', accept })).rejects.toThrow(
      'or remove the tag "finding"',
    );
  }
  expect(text()).toBe(before);
});
