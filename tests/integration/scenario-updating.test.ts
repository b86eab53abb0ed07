import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { failureOf, read, writeFiles } from '../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith, testIn } from '../support/scenarios.js';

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
  expect(stderr).toContain('a crash or an unexpected error is never accepted');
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
