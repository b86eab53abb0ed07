import { expect, test } from 'vitest';
import { expandScenario } from '../../../src-main/scenario-format/expand-includes.js';
import { readScenario } from '../../../src-main/scenario-format/read-scenario.js';
import { desk, failuresIn, scenarios, send, suiteWith, testIn } from '../../support/scenarios.js';

const DESK = desk({
  open: "await show('Table 7 is yours'); return { booking: { id: (memory.id = randomUUID()), seats: [1, 2] } }",
  say: 'return word',
  sayId: 'return word === memory.id',
});
const saying = (word: string, result = word) => ({ ...send('say', word), expect: { result } });
const shared = (steps: object[], variables = {}) => ({ version: 2, variables, steps });
const namesIn = (root: string, ...args: string[]) => Object.keys(failuresIn(root, ...args));

test('a part of a result or of a text is saved as a variable, with its type', () => {
  const saving = {
    result: { booking: { id: '${any as id}', seats: '${any as seats}' } },
    line: 'Table ${any as table} is yours',
  };
  const steps = [
    { ...send('open'), expect: saving },
    { ...send('sayId', '${id}'), expect: { result: true } },
    saying('${table}: ${seats}', '7: [1,2]'),
  ];
  expect(
    failuresIn(suiteWith(DESK, scenarios({ a: steps, b: [...steps, saying('other', '${id}')] }))),
  ).toMatchObject({
    a: null,
    b: { actual: 'other' },
  });
});

test('shared steps are included with arguments, and a failure in them names their file', () => {
  const root = suiteWith(
    DESK,
    {
      'parts/greet.steps.yaml': shared([saying('${greeting} ${who}', 'Hello ${who}')], {
        greeting: 'Hello',
        who: 'you',
      }),
      'parts/open.steps.yaml': shared(
        [
          { ...send('open'), expect: { result: { booking: { id: '${any as id}' } } } },
          { include: 'greet.steps.yaml', with: { who: '${guest}' } },
        ],
        { guest: '' },
      ),
    },
    scenarios({
      a: [
        { include: 'parts/open.steps.yaml', with: { guest: 'Fox' } },
        { ...send('sayId', '${id}'), expect: { result: true } },
      ],
      b: [{ include: 'parts/greet.steps.yaml', with: { greeting: 'Bye' } }],
    }),
  );
  expect(failuresIn(root)).toMatchObject({ a: null, b: { expected: 'Hello you', actual: 'Bye you' } });
  expect(testIn(root, 'b.scenario.yaml').stdout).toMatch(/parts\/greet\.steps\.yaml:\d+: step 1/);
});

test.each([
  [{ include: 'loop.steps.yaml' }, 'loop: a.scenario.yaml → loop.steps.yaml → a.scenario.yaml'],
  [{ include: 'one.step.yaml' }, 'Did you mean "one.steps.yaml"?'],
  [{ include: 'one.steps.yaml', with: { wrod: 1 } }, 'has no "wrod" under "variables". Did you mean "word"?'],
  [{ ...send('say', '${id}'), expect: { result: '${any as id}' } }, '"id"'],
])('%j is a diagnostic, and nothing runs', (step, words) => {
  const loop = step.include === 'loop.steps.yaml' && {
    'loop.steps.yaml': shared([{ include: 'a.scenario.yaml' }]),
  };
  const root = suiteWith(DESK, scenarios({ a: [step] }), {
    'one.steps.yaml': shared([saying('${word}')], { word: '' }),
    ...loop,
  });
  const { status, stdout, stderr } = testIn(root);
  expect(status).toBe(1);
  expect(stdout + stderr).toMatch(/a\.scenario\.yaml:\d+:\d+/);
  expect(stdout + stderr).toContain(words);
});

test('each row has a result of its own, and may leave a variable at its default', () => {
  const rows = [{ word: 'a', echo: 'a' }, { word: 'b', echo: 'c' }, { word: 'd' }];
  const root = suiteWith(
    DESK,
    scenarios({ a: { variables: { echo: 'd' }, rows, steps: [saying('${word}', '${echo}')] } }),
  );
  expect(failuresIn(root)).toMatchObject({
    'a [1: a, a]': null,
    'a [2: b, c]': { expected: 'c', actual: 'b' },
    'a [3: d]': null,
  });
});

test('tags select, and one that no scenario has is an error', () => {
  const tagged = (...tags: string[]) => ({ tags, steps: [{ check: 'Fine?' }] });
  const root = suiteWith(
    DESK,
    scenarios({ a: tagged('smoke'), b: tagged('smoke', 'slow'), c: tagged('pay'), d: tagged() }),
  );
  expect(namesIn(root, '--tag', 'smoke')).toEqual(['a', 'b']);
  expect(namesIn(root, '--tag', '@smoke,pay', '--skip-tag', 'slow')).toEqual(['a', 'c']);
  expect(testIn(root, '--tag', 'smoek')).toMatchObject({ stderr: expect.stringContaining('smoke') });
  expect(testIn(root, '--tag', 'smoek').status).not.toBe(0);
});

/** The errors of a scenario whose files each include the next so many times. */
function errorsOfChain(depth: number, times: number): string[] {
  const textOf = (level: number) =>
    JSON.stringify(
      shared(
        level < depth ? Array(times).fill({ include: `${level + 1}.steps.yaml` }) : [{ check: 'Fine?' }],
      ),
    );
  const read = (file: string) => readScenario(file, textOf(parseInt(file)));
  const { diagnostics } = expandScenario('0.scenario.yaml', read('0.scenario.yaml'), { files: [], read });
  return diagnostics.map(({ message }) => message);
}

test('includes have a limit in depth, and in the steps that they make', () => {
  const tooDeep = [expect.stringMatching(/^Includes are limited to 32 levels/)];
  expect(errorsOfChain(32, 1)).toEqual([]);
  expect(errorsOfChain(33, 1)).toEqual(tooDeep);
  expect(errorsOfChain(100_000, 1)).toEqual(tooDeep);
  expect(errorsOfChain(300, 2)).toEqual(tooDeep);
  expect(errorsOfChain(3, 30)).toEqual([expect.stringContaining('more than 20,000 steps')]);
});
