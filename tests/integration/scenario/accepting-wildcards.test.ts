import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { runs } from '../../support/arbitraries.js';
import { IS_SOAK } from '../../support/files.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';

/** Shows, returns, writes and sends what it is given. Each `§n` becomes a new number, and each `§i` a new id. */
const ECHO = desk({
  say: `const number = () => String(1e8 + Math.floor(Math.random() * 9e8));
    const fill = (text) => text.replaceAll('§n', number).replaceAll('§i', () => 'x' + number() + 'q' + number());
    const [where, lines] = JSON.parse(word);
    const texts = lines.map(fill);
    memory.last = texts.join().match(/\\d{9}/)?.[0];
    if (where === 'links') await module.ownLink('basket').set(texts);
    else if (where === 'intents') await module.addModule('child', { action: 'sayNothing', parameters: { word: { value: texts[0] } } });
    else if (where !== 'result') await show(...texts);
    return where === 'result' ? texts : null`,
  sayNothing: '',
  sayLength: "await show(word.length + ' books'); return 'Dear ' + word.toUpperCase()",
  slip: "memory.last = String(1e8 + Math.floor(Math.random() * 9e8)); await show('Desk 12 gave slip ' + memory.last, 'Cancel ' + memory.last)",
  loans:
    "return { [randomUUID()]: 'Emma', due: new Date(Date.now() + 14 * 864e5).toISOString().slice(0, 10) }",
  sayLast: 'return word === memory.last',
  order: 'return { orderNumber: (memory.last = String(Math.random())), luck: Math.random(), price: 13 }',
});

const BOOK = '123e4567-e89b-42d3-a456-426614174000';

const EXPECTING = {
  text: ([text]: string[]) => ({ text }),
  line: ([line]: string[]) => ({ line }),
  view: (lines: string[]) => ({ view: lines.map((text) => ({ text })) }),
  result: (result: string[]) => ({ result }),
  links: (basket: string[]) => ({ ownLinks: { basket } }),
  intents: ([value]: string[]) => ({ instance: 'x/child', intents: [{ parameters: { word: { value } } }] }),
};
type Where = keyof typeof EXPECTING;

const saying = (where: Where, lines: string[], expected: string[]) => ({
  ...send('say', JSON.stringify([where, lines])),
  expect: EXPECTING[where](expected),
});
const asExpected = (line: string) => line.replace(/§[ni]/g, () => '${any}');

async function acceptAll(scenario: object) {
  const host = await consoleFor(suiteWith(ECHO, scenarios({ a: scenario })));
  const { notes } = await host.call('scenario.update', { file: host.file, accept: 'all' });
  return { ...host, notes, steps: parse(host.text()).steps };
}

test('after Accept, wildcards cover just what varies, variables stand for what rows change, and every row passes', async () => {
  const words = fc.array(
    fc.constantFrom('Order', 'number', 'is', 'ready,', 'table 12', '2', '(paid)', '${guest}'),
    {
      maxLength: 3,
    },
  );
  const varying = fc.constantFrom('§n', '#§n', '§i', 'ord-§n', '§nms', '(§i).', 'no.§n!');
  // The last word keeps the old line from matching the new one.
  const lines = (last: string) =>
    fc
      .tuple(words, varying, words, fc.subarray(['at §n']))
      .map(([before, part, after, more]) => [...before, part, ...after, ...more, last].join(' '));
  const cases = fc.sample(
    fc.record({
      where: fc.constantFrom(...(Object.keys(EXPECTING) as Where[])),
      old: lines('today'),
      now: lines('now'),
      others: fc.subarray(['A new line 7', 'Welcome, ${guest}']),
    }),
    runs(IS_SOAK ? 400 : 24),
  );
  const shown = ({ where, now, others }: (typeof cases)[number]) =>
    ['view', 'result', 'links'].includes(where) ? [...others, now] : [now];
  const { steps, play } = await acceptAll({
    rows: [{ guest: 'Otter' }, { guest: 'Grey Heron' }],
    steps: cases.map((one) => saying(one.where, shown(one), [asExpected(one.old)])),
  });
  cases.forEach((one, index) =>
    expect.soft(steps[index].expect, one.old).toEqual(EXPECTING[one.where](shown(one).map(asExpected))),
  );
  expect([(await play(1)).state, (await play(2)).state]).toEqual(['passed', 'passed']);
});

test('a wildcard moves to its value, keeps what it saves, and goes when its value does', async () => {
  const changes = [
    ['Order #${any}', 'Order number §n', 'Order number ${any}'],
    ['Order #${any}', 'Order number 995754', 'Order number ${any}'],
    ['Order #${any}', 'Order placed', 'Order placed'],
    ['Hello, ${any}!', 'Good morning, Otter!', 'Good morning, ${any}!'],
    ['Slip ${any}', 'Desk 7 is closed', 'Desk 7 is closed'],
    ['Due in ${any} days', 'Room 101 is in use', 'Room 101 is in use'],
    [`Book ${BOOK}`, `Title ${BOOK}`, `Title ${BOOK}`],
    ['No book', `Title ${BOOK}`, `Title ${BOOK}`],
    ['Thanks', 'Thanks for order §n', 'Thanks for order ${any}'],
    ['订单${any}已创建', '您的订单号§n已提交', '您的订单号${any}已提交'],
    ['Order #${any as id}', 'Table 123456789012 has §n', 'Table 123456789012 has ${any as id}'],
    ['No. ${any as code} is yours', '§n is your number', '${any as code} is your number'],
  ];
  const sendingBack = (name: string) => ({ ...send('sayLast', `\${${name}}`), expect: { result: true } });
  const { steps, notes, play } = await acceptAll([
    ...changes.map(([old, now]) => saying('line', [now], [old])),
    sendingBack('code'),
    { ...send('slip'), expect: { line: 'Slip #${any as slip}' } },
    sendingBack('slip'),
    { ...send('loans'), expect: { result: { a: 1, due: 'soon' } } },
    { ...send('order'), expect: { result: { id: '${any as order}', luck: 0.5, price: 12 } } },
    sendingBack('order'),
  ]);
  expect(steps.slice(0, changes.length).map((step) => step.expect.line)).toEqual(
    changes.map(([, , line]) => line),
  );
  expect(steps.at(-2).expect.result).toEqual({ orderNumber: '${any as order}', luck: '${any}', price: 13 });
  expect(steps.at(-5).expect.line).toBe('Desk 12 gave slip ${any as slip}');
  expect(notes).toContain(
    'a.scenario.yaml: step 9 now has a wildcard for a value that differs from run to run.',
  );
  expect(notes.filter((note) => /step \d+:/.test(note))).toEqual([
    expect.stringContaining('step 2: A wildcard stays in the place of "995754"'),
    expect.stringContaining('step 4: A wildcard stays in the place of "Otter"'),
    expect.stringContaining('step 16: Nothing is expected under'),
    expect.stringContaining(`step 16: "${steps.at(-3).expect.result.due}" may be counted from the clock`),
  ]);
  expect((await play()).state).toBe('passed');
});

test('a value with few choices gets a wildcard, and an equal value beside it does not', async () => {
  // Each run has the next of these. Only the second and the third tell what varies.
  const turn = `const fs = await import('node:fs');
    fs.appendFileSync('../turns', '.');
    const turn = Math.min(fs.readFileSync('../turns').length - 1, 2);
    const titles = [['Emma', 'Dune', 'Kim'], ['Dune', 'Emma', 'Kim'], ['Emma', 'Dune', 'Kim']][turn];
    await show({ type: 'heading', text: 'Books' }, { type: 'list', id: 'l', items: titles.map((title) => ({ title })) });
    return { wait: [1, 2, 1][turn], fee: 1, titles }`;
  const expected = { result: { wait: 1, fee: 0, titles: [] }, view: [{ item: 'Emma' }] };
  const { call, file, text } = await consoleFor(
    suiteWith(desk({ turn }), scenarios({ a: [{ ...send('turn'), expect: expected }] })),
  );
  await call('scenario.update', { file, accept: 'all' });
  const titles = Array(3).fill('${any}');
  expect(parse(text()).steps[0].expect).toEqual({
    result: { wait: '${any}', fee: 1, titles },
    view: [{ heading: 'Books' }, ...titles.map((item) => ({ item }))],
  });
});

test("a value that varies is not written into a row, and a row's value that shows by chance stays literal", async () => {
  const { text, play } = await acceptAll({
    rows: [
      { size: 2, shown: 'old', code: 'old', who: 'Ann', count: 1, loud: 'A' },
      { size: 3, shown: 'old', code: 'old', who: 'Bertil', count: 2, loud: 'B' },
    ],
    steps: [
      saying('line', ['Step 2 for ${size}0'], ['${shown}']),
      saying('line', ['Code §n'], ['Code ${code}']),
      saying('line', ['Step 2'], ['First step']),
      { ...send('sayLength', '${who}'), expect: { line: '${count} items', result: 'Hi ${loud}' } },
    ],
  });
  expect(parse(text())).toMatchObject({
    rows: [
      { shown: 'Step 2 for 20', code: 'old', count: 3, loud: 'ANN' },
      { shown: 'Step 2 for 30', code: 'old', count: 6, loud: 'BERTIL' },
    ],
    steps: ['${shown}', 'Code ${any}', 'Step 2', '${count} books'].map((line) => ({ expect: { line } })),
  });
  expect((await play(2)).state).toBe('passed');
});
