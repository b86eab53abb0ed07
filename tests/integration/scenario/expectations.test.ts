import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { BEGINNING, Observer } from '../../../src-main/automation/observer.js';
import { findMismatch } from '../../../src-main/scenario/expectations/expectations.js';
import { scenarioSchema } from '../../../src-main/scenario-format/definition.js';
import { readScenario } from '../../../src-main/scenario-format/read-scenario.js';
import { escapeReferences } from '../../../src-main/scenario-format/variables.js';
import { jsonValue, runs, withEachLeafChanged } from '../../support/arbitraries.js';
import { cli, puppet, run, script, startHost, workspaceWith } from '../../support/harness.js';

const modules = { 'storyscope.json': {}, ...puppet('a', { slot: { out: 'any' } }), ...puppet('b') };
const add = (intent: object) => ({ add: { name: 'x', ...intent } });

/** Runs each list of steps as a scenario, and gives "passed" or the first failure's message. */
function outcomesOf(scenarios: Record<string, object[]>) {
  const files = Object.entries(scenarios).map(([name, steps]) => [
    `${name}.scenario.yaml`,
    stringify({
      version: 1,
      steps: steps.map((step) => ('expect' in step ? { timeoutMs: 3000, ...step } : step)),
    }),
  ]);
  const { json } = cli(['test', '--json', '--workers', '4'], {
    cwd: workspaceWith({ ...modules, ...Object.fromEntries(files) }),
  });
  return Object.fromEntries(
    json.scenarios.map(({ name, state, steps }) => [
      name,
      steps.find(({ failure }) => failure)?.failure.message ?? state,
    ]),
  );
}

test('every kind of expectation holds when it is true, and fails when any one leaf is changed', async () => {
  const { call, add: send } = await startHost(modules);
  const { shape } = scenarioSchema.shape.steps.element.shape.expect.unwrap().options[0];
  const kinds = Object.keys(shape);
  const deniable = Object.keys(shape.not.unwrap().shape);
  let count = 0;
  await fc.assert(
    fc.asyncProperty(
      jsonValue,
      fc.stringMatching(/^[a-z]{1,8}$/),
      fc.boolean(),
      async (data, word, throws) => {
        const story = `s${++count}`;
        const body = `const data = ${JSON.stringify(data)};
        console.log('${word}');
        await module.show([{ type: 'text', text: '${word}' }, { type: 'page', id: 'p', src: 'p.html', data }]);
        await module.ownLink('kept').set(data);
        ${throws ? "throw new Error('no')" : 'return data'}`;
        await send('x', script('a', body), story).catch(() => undefined);
        await call('view.tap', { story, path: ['x'], page: 'p', id: word, value: 'return 1' });
        const truth = {
          outcome: 'launched',
          module: 'a',
          process: 'new',
          state: 'running',
          intents: [script('a', body)],
          links: { script: body },
          ownLinks: { kept: data },
          pages: { p: data },
          text: [word],
          line: [word],
          briefly: [word],
          taps: [{ id: word, value: 'return 1' }],
          pattern: [new RegExp(`^${word}$`)],
          view: [
            { kind: 'text', text: word },
            { kind: 'page', text: 'p' },
          ],
          log: [word],
          ...(throws ? { fails: 'HANDLER_REJECTED' } : { result: data }),
        };
        expect(kinds.filter((kind) => !(kind in truth)).sort()).toEqual(
          // "answered" and "sound" are about a whole story, and are tested with exploring.
          ['answered', 'instance', 'not', 'sound', throws ? 'result' : 'fails'].sort(),
        );
        const look = (claim, lane = 'x') =>
          findMismatch(new Observer(call, story), claim, { lane, since: BEGINNING });
        expect(await look(truth)).toBeNull();
        for (const wrong of withEachLeafChanged(truth))
          expect([wrong, await look(wrong)]).toEqual([wrong, expect.anything()]);
        for (const [kind, value] of Object.entries(truth))
          expect(await look({ [kind]: value }, 'y')).not.toBeNull();
        for (const kind of deniable.filter((one) => one in truth)) {
          const part = { [kind]: truth[kind] };
          expect([kind, await look({ not: part })]).toEqual([kind, expect.anything()]);
          expect([kind, await look({ not: part }, 'y')]).toEqual([kind, expect.anything()]);
        }
        const other = `${word}!`;
        expect(await look({ not: { text: other, line: other, log: other } })).toBeNull();
        await call('story.stop', { story });
      },
    ),
    { ...runs(20), endOnFailure: true },
  );
});

test('a wildcard matches only what is there, and an escaped one only itself', () => {
  const slot = add({ action: 'slot', parameters: { out: { type: 'any' } } });
  const returning = (value: string) => add(escapeReferences(script('a', `return '${value}'`)));
  const soon = (expected: object) => ({ expect: expected, timeoutMs: 50 });
  expect(
    outcomesOf({
      misspelt: [slot, soon({ links: { otu: '${any}' } })],
      'misspelt-object': [slot, soon({ links: { otu: {} } })],
      unwritten: [slot, soon({ links: { out: '${any}' } })],
      empty: [slot, soon({ links: { out: null } })],
      escaped: [returning('other'), soon({ result: '$${any}' })],
      itself: [returning('${any}'), soon({ result: '$${any}' })],
    }),
  ).toEqual({
    misspelt: expect.stringContaining('Did you mean "out"?'),
    'misspelt-object': expect.stringContaining('Did you mean "out"?'),
    unwritten: expect.stringContaining('links.out is not as expected'),
    empty: 'passed',
    escaped: expect.stringContaining('result is not as expected'),
    itself: 'passed',
  });
});

test('an add that is refused fails its step even with wait: false, unless that is expected', () => {
  const refused = { ...add({ action: 'nothing' }), wait: false };
  expect(
    outcomesOf({
      unseen: [refused, add(run('a'))],
      foreseen: [refused, { expect: { fails: 'NO_MODULES_FOUND' } }],
    }),
  ).toEqual({ unseen: expect.stringContaining('failed with NO_MODULES_FOUND'), foreseen: 'passed' });
});

test('a log is matched by the text that a person sees, and only since its own step began', () => {
  const printing = (text: string) => add(script('a', `process.stdout.write(${JSON.stringify(text)})`));
  expect(
    outcomesOf({
      coloured: [printing('\x1b[32mready\x1b[0m on port 80\n'), { expect: { log: 'ready on port' } }],
      'with-codes': [printing('\x1b[32mready\x1b[0m\n'), { expect: { log: '\x1b[32mready' } }],
      continued: [printing('working… '), printing('done\n'), { expect: { log: 'working… done' } }],
      overwritten: [printing('secret\rpublic\n'), { expect: { log: 'secret' }, timeoutMs: 50 }],
      earlier: [
        printing(`${'filler\n'.repeat(9000)}early\n`),
        add(run('a')),
        { expect: { log: 'early' }, timeoutMs: 500 },
      ],
    }),
  ).toEqual({
    coloured: 'passed',
    'with-codes': 'passed',
    continued: 'passed',
    overwritten: expect.stringContaining('the log is not as expected'),
    earlier: expect.stringContaining('the log is not as expected'),
  });
});

test('a failure that reaches no sender fails the scenario, unless it is expected', () => {
  const second = (body: string) =>
    add(script('a', `if (await module.ownLink('n').get()) { ${body} } await module.ownLink('n').set(1)`));
  const throws = second("throw new Error('not again')");
  const exits = { ...add(script('a', 'process.exit(4)')), expect: { fails: 'MODULE_EXITED' } };
  const crashes = [
    add(script('a', "module.link('script').watch((value) => value === 'go' && process.exit(3))")),
    { setLink: { of: 'x', name: 'script', value: 'go' } },
    { add: { name: 'y', ...run('b') } },
  ];
  expect(
    outcomesOf({
      restart: [throws, { restart: 'x' }],
      resume: [second('process.exit(3)'), { story: 'stop' }, { story: 'resume' }],
      expected: [throws, { restart: 'x', expect: { fails: 'HANDLER_REJECTED' } }],
      waits: [{ ...add(script('a', 'await new Promise(() => {})')), wait: false }, { restart: 'x' }],
      crash: crashes,
      'crash-expected': [...crashes, { expect: { instance: 'x', state: 'failed' } }],
      'crash-after-rejection': [
        { ...add(script('a', "throw new Error('no')")), expect: { fails: 'HANDLER_REJECTED' } },
        ...crashes,
      ],
      'second-crash': [exits, ...crashes],
      'same-crash-again': [exits, { story: 'resume' }],
    }),
  ).toEqual({
    restart: expect.stringMatching(/^x failed with HANDLER_REJECTED when it got its intent again.*not again/),
    resume: expect.stringMatching(/^x failed with MODULE_EXITED.*code 3/),
    expected: 'passed',
    waits: 'passed',
    crash: expect.stringMatching(/^x crashed, and no step expects.*code 3/),
    'crash-expected': 'passed',
    'crash-after-rejection': expect.stringMatching(/^x crashed.*code 3/),
    'second-crash': expect.stringMatching(/^x crashed.*code 3/),
    'same-crash-again': 'passed',
  });
});

test('a run says what stood in for a module, and which manifests it left out', () => {
  const root = workspaceWith({
    ...modules,
    'storyscope.json': { modules: { a: { stub: {} } } },
    'c/meta/module.json': '{ "binary": ',
    'one.scenario.yaml': stringify({ version: 1, steps: [add(run('a'))] }),
  });
  const { status, stderr } = cli(['test'], { cwd: root });
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/c\/meta\/module\.json has errors[^]*stubs a\b/),
  ]);
});

test.each([
  [{ variables: { dish: 'a' }, rows: [{ dsih: 'b' }] }, 'this row leaves "dish" at its default'],
  [{ variables: { dish: 'a' }, rows: [{ dish: 'b', label: 'c' }, { label: 'd' }] }, undefined],
  [{ absent: 'list/directoins' }, 'Did you mean "list/directions"?'],
  [{ absent: 'directions' }, 'Did you mean "list/directions"?'],
  [{ absent: 'list/directions' }, undefined],
  [{ absent: 'list/directions2' }, undefined],
  [{ absent: 'list/reviews' }, undefined],
])('a name that may check nothing gets a warning: %j', ({ absent = 'none', ...rest }, warning) => {
  const steps = [
    { add: { name: 'list', ...run('a') }, expect: { instance: absent, state: 'absent' } },
    { expect: { instance: 'list/directions', text: '${dish}' } },
  ];
  const text = stringify({ version: 2, variables: { dish: 'a' }, ...rest, steps });
  const { diagnostics, scenario } = readScenario('a.scenario.yaml', text);
  expect(scenario).not.toBeNull();
  expect(diagnostics).toMatchObject(
    warning ? [{ code: 'likely-slip', message: expect.stringContaining(warning) }] : [],
  );
});

test('a scenario that its name keeps from running gets a warning, and other YAML does not', () => {
  const text = stringify({ version: 1, steps: [add(run('a'))] });
  const cwd = workspaceWith({
    ...modules,
    'one.scenario.yaml': text,
    'more/two.scenarios.yaml': text,
    'pipeline.yml': 'steps:\n  - script: make\n',
  });
  expect(cli(['test'], { cwd })).toMatchObject({
    status: 0,
    stderr: 'warning: more/two.scenarios.yaml is not run, because its name does not end in .scenario.yaml.\n',
  });
});
