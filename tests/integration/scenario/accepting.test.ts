import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { failureOf, read, writeFiles } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith, testIn } from '../../support/scenarios.js';

const FILE = 'a.scenario.yaml';
const ACTS = {
  open: `await show({ type: 'heading', text: 'Menu of the day' }, 'Ticket ' + randomUUID() + ' is yours', 'New line',
      { type: 'button', id: 'order', label: 'Order now' });
    await module.ownLink('basket').set({ count: 2 });
    return { id: randomUUID(), price: 13, extra: true }`,
  order: "await show('Thanks a lot')",
  say: 'return word.toUpperCase()',
  exit: 'process.exit(3)',
  refuse: "throw new Error('No')",
  delegate: "await module.addModule('child', { action: 'refuse' }).catch(() => show('Sorry'))",
};
const BEFORE = `# The menu
version: 2
steps:
  # Opening
  - add: {name: x,  action: open}
    expect:
      result: { id: '\${any}', price: 12 } # in euros
      ownLinks:
        basket: { count: 1 }
      view:
        - heading: Menu # the title
        - text: Ticket \${any} is yours
        - button: Order

  - check: It looks tasty

  - tap: { in: x, on: Order }
    expect: { line: Thanks }
`;
const AFTER = BEFORE.replace('12', '13')
  .replace('count: 1', 'count: 2')
  .replace('Menu #', 'Menu of the day #')
  .replace('- button: Order', '- text: New line\n        - button: Order now')
  .replace('on: Order }', 'on: Order now }')
  .replace('Thanks', 'Thanks a lot');

test('test --update rewrites values and views, keeps the rest, prints what changed, and then passes', () => {
  const root = suiteWith(desk(ACTS), { [FILE]: BEFORE });
  expect(testIn(root).status).toBe(1);
  const { status, stdout } = testIn(root, '--update');
  expect(read(root, FILE)).toBe(AFTER);
  expect(status).toBe(0);
  expect(stdout).toMatch(/a\.scenario\.yaml:7\n-.*price: 12.*\n\+.*price: 13/);
  expect(testIn(root, '--update', '--json')).toMatchObject({ status: 0, json: { passed: 1, updated: [] } });
  expect(read(root, FILE)).toBe(AFTER);
});

test('a tap follows its button to a new label and says so, but not to another button', () => {
  const tapping = (action: string, label: string) => [
    { ...send(action), expect: { view: [{ button: label }] } },
    { tap: { in: 'x', on: label } },
  ];
  const button = (id: string, label: string) =>
    `await show(${JSON.stringify({ type: 'button', id, label })})`;
  const root = suiteWith(
    desk({ route: button('driving', 'By car'), edit: button('erase', 'Delete'), driving: '', erase: '' }),
    scenarios({ renamed: tapping('route', 'Drive'), swapped: tapping('edit', 'Save') }),
  );
  const { status, stdout, stderr } = testIn(root, '--update');
  expect(stderr.split('\n')).toEqual([
    expect.stringContaining(
      'swapped.scenario.yaml: step 2 cannot be accepted, because it does not fail on a value',
    ),
    'renamed.scenario.yaml: step 2 now taps "By car" instead of "Drive".',
    '',
  ]);
  expect(parse(read(root, 'renamed.scenario.yaml')).steps).toEqual(tapping('route', 'By car'));
  expect(parse(read(root, 'swapped.scenario.yaml')).steps[1]).toEqual({ tap: { in: 'x', on: 'Save' } });
  expect([status, stdout]).toEqual([1, expect.stringContaining('has no button or item "Save"')]);
});

test('it says when what it has accepted looks like a bug', () => {
  const files = scenarios({
    slip: [{ ...send('time'), expect: { view: [{ text: '4 min' }] } }],
    sound: [{ ...send('order'), expect: { view: [{ text: 'Thanks' }], not: { text: 'undefined' } } }],
    meant: [{ ...send('tip'), expect: { view: [{ text: 'Tips' }, { text: 'None' }] } }],
  });
  const acts = { ...ACTS, time: "await show(Number('four') + ' min')", tip: "await show('Tip', 'None')" };
  const root = suiteWith(desk(acts), files);
  expect(testIn(root, '--update')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Updated 3 files'),
    stderr: 'slip.scenario.yaml: step 1 now expects "NaN min", which looks like a bug in a module.\n',
  });
});

test('it never accepts a crash, an error, or what must not be so', () => {
  const wrong = { ...send('say', 'a'), expect: { result: 'old' } };
  const files = scenarios({
    crash: [wrong, { ...send('exit'), expect: { result: 1 } }],
    error: [{ ...send('refuse'), expect: { result: 1 } }],
    hidden: [{ ...send('delegate'), expect: { view: [{ text: 'Done' }] } }],
    succeeds: [{ ...send('say', 'a'), expect: { fails: 'HANDLER_REJECTED' } }],
    forbidden: [{ ...send('order'), expect: { not: { text: 'Thanks' } } }],
    pattern: [{ ...send('order'), expect: { pattern: '^Bye' } }],
  });
  const root = suiteWith(desk(ACTS), files, scenarios({ fine: [wrong] }));
  const texts = () => Object.keys(files).map((file) => read(root, file));
  const before = texts();
  const { status, json, stderr } = testIn(root, '--update', '--json');
  expect([status, json.passed, json.failed]).toEqual([1, 1, 6]);
  expect(texts()).toEqual(before);
  const fault = 'a crash or an unexpected error is never accepted';
  const reasons = stderr.matchAll(/^(\w+)\.scenario\.yaml: step \d cannot be accepted, because (.*?)\. /gm);
  expect(Object.fromEntries([...reasons].map(([, name, reason]) => [name, reason]))).toEqual({
    crash: fault,
    error: fault,
    hidden: fault,
    succeeds: '"fails" is a rule that only a person changes',
    forbidden: '"not" is a rule that only a person changes',
    pattern: '"pattern" is a rule that only a person changes',
  });
});

test("a row's value is rewritten in its row, and a shared step only if all who use it agree", () => {
  const saying = (result: string) => ({ ...send('say', '${word}'), expect: { result } });
  const root = suiteWith(
    desk(ACTS),
    scenarios({
      a: {
        rows: [
          { word: 'a', echo: 'A' },
          { word: 'b', echo: 'old' },
        ],
        steps: [saying('${echo}')],
      },
      b: { rows: [{ word: 'a' }, { word: 'b' }], steps: [saying('A')] },
    }),
  );
  const before = read(root, 'b.scenario.yaml');
  const { status, stderr } = testIn(root, '--update');
  expect(parse(read(root, FILE))).toMatchObject({
    rows: [{ echo: 'A' }, { echo: 'B' }],
    steps: [saying('${echo}')],
  });
  expect([status, read(root, 'b.scenario.yaml')]).toEqual([1, before]);
  expect(stderr).toContain('comes out in more than one way');
});

test('rows agree on a value whose keys come in different orders', async () => {
  const { call, file, text } = await consoleFor(
    suiteWith(
      desk({ say: "return word === 'a' ? { x: 1, y: 2 } : { y: 2, x: 1 }" }),
      scenarios({
        a: {
          rows: [{ word: 'a' }, { word: 'b' }],
          steps: [{ ...send('say', '${word}'), expect: { result: 'old' } }],
        },
      }),
    ),
  );
  expect(await call('scenario.update', { file, accept: 'all' })).toMatchObject({ notes: [], failure: null });
  expect(parse(text()).steps[0].expect.result).toEqual({ x: 1, y: 2 });
});

test('a step that passes in a replay is left as it is, and named', async () => {
  const toss = `const fs = await import('node:fs');
    fs.appendFileSync('../tosses', '.');
    return fs.readFileSync('../tosses').length === 1 ? 'tails' : 'heads'`;
  const { call, file } = await consoleFor(
    suiteWith(desk({ toss }), scenarios({ a: [{ ...send('toss'), expect: { result: 'heads' } }] })),
  );
  expect(await call('scenario.update', { file, accept: 'all' })).toMatchObject({
    rewrites: [],
    notes: [expect.stringContaining('step 1 is left as it is, since it passes in some runs')],
  });
});

test('Accept takes one failure, and leaves the next to be read', async () => {
  const { call, file, play, text, root } = await consoleFor(suiteWith(desk(ACTS), { [FILE]: BEFORE }));
  const accept = () => call('scenario.update', { file, accept: 'failure' });
  expect((await failureOf(accept())).message).toContain('has no failure to accept');
  expect((await play()).steps[0].failure).toMatchObject({ acceptable: true });
  await accept();
  expect(text()).toBe(AFTER.replace('Thanks a lot', 'Thanks'));
  expect((await play()).steps[2].failure).toMatchObject({ expected: 'Thanks' });

  writeFiles(root, desk({ ...ACTS, order: 'process.exit(1)' }));
  expect(await accept()).toMatchObject({ rewrites: [], failure: expect.stringContaining('MODULE_EXITED') });
});

test('Accept writes nothing that was not shown', async () => {
  const greeting = (text: string) => desk({ open: `await show('${text}')` });
  const root = suiteWith(
    greeting('Bye'),
    scenarios({ a: [{ ...send('open'), expect: { view: [{ text: 'Hello' }] } }] }),
  );
  const { call, file, play, text } = await consoleFor(root);
  await play();
  writeFiles(root, greeting('BROKEN'));
  expect(await call('scenario.update', { file, accept: 'failure' })).toMatchObject({
    rewrites: [],
    notes: [expect.stringContaining('something else than was shown')],
  });
  writeFiles(root, greeting('Bye'));
  await call('scenario.update', { file, accept: 'failure' });
  expect(text()).toContain('Bye');
});

test('a value that has changed gets no wildcard, though one beside it is random', async () => {
  const root = suiteWith(
    desk({ roll: 'return Math.random()', pay: "await show('Payment declined'); return { ok: false }" }),
    scenarios({
      a: [
        { ...send('roll'), expect: { result: 0.5 } },
        { ...send('pay'), expect: { result: { ok: true }, view: [{ text: 'Payment accepted' }] } },
      ],
    }),
  );
  const { call, file, text } = await consoleFor(root);
  const { notes, failure } = await call('scenario.update', { file, accept: 'wildcards' });
  expect([notes, failure]).toEqual([
    [expect.stringContaining('Step 2 gets no wildcard')],
    expect.stringContaining('declined'),
  ]);
  expect(parse(text()).steps.map((step) => step.expect.result)).toEqual(['${any}', { ok: true }]);
});

test('a wildcard and a comment stay with their own value, and no comment is lost', () => {
  const root = suiteWith(
    desk({ open: "await show('Kode ' + Math.random(), 'Total 6'); return ['new', 'a', 'B', Math.random()]" }),
    {
      [FILE]: `version: 2
steps:
  - add: { name: x, action: open }
    expect:
      result: [a, b, '\${any}']
      view:
        - text: Beta notice # remove after launch
        - text: Code \${any} # generated
        - text: Total 5 # the price
`,
    },
  );
  expect(testIn(root, '--update').status).toBe(0);
  expect(read(root, FILE)).toContain(`result: [ new, a, B, '\${any}' ]
      view:
        # remove after launch
        - text: Kode \${any} # generated
        - text: Total 6 # the price
`);
});

test.each(['undefined', '$NaN', 'ord-undefined', '[object Object]', 'null'])(
  '%s is neither a wildcard nor accepted for one',
  (slip) => {
    const root = suiteWith(
      desk({ open: `await show('Total ${slip}')` }),
      scenarios({ a: [{ ...send('open'), expect: { view: [{ text: 'Total ${any}' }] } }] }),
    );
    expect(testIn(root, '--update', '--json')).toMatchObject({
      status: 1,
      json: { updated: [] },
      stderr: expect.stringContaining(`"Total ${slip}" looks like a bug`),
    });
  },
);

test('a scenario that was not selected still has a say in the steps that it shares', () => {
  const including = (word: string) => [{ include: 'shared.steps.yaml', with: { word } }];
  const shared = {
    version: 2,
    variables: { word: '' },
    steps: [{ ...send('say', '${word}'), expect: { result: 'FOX' } }],
  };
  const root = suiteWith(
    desk(ACTS),
    { 'shared.steps.yaml': shared },
    scenarios({ a: including('fox'), b: including('badger') }),
  );
  const { json, stderr } = testIn(root, 'b.scenario.yaml', '--update', '--json');
  expect(json).toMatchObject({ failed: 1, updated: [] });
  expect(stderr).toContain('comes out in more than one way');
});

test('accepting every change in the window, like --update, changes nothing in a run that crashed', async () => {
  const wrong = { ...send('say', 'a'), expect: { result: 'old' } };
  const files = scenarios({ a: [wrong, { ...send('exit'), expect: { result: 1 } }], b: [wrong] });
  const { call, file, text } = await consoleFor(suiteWith(desk(ACTS), files));
  const before = text();
  expect(await call('scenario.update', { file, accept: 'all' })).toMatchObject({
    rewrites: [],
    notes: [expect.stringContaining('a crash or an unexpected error is never accepted')],
  });
  expect(text()).toBe(before);
  expect(await call('scenario.update', { file: 'b.scenario.yaml', accept: 'all' })).toMatchObject({
    rewrites: [{ file: 'b.scenario.yaml' }],
    notes: [],
    failure: null,
  });
});
