import { expect, test } from 'vitest';
import { python, pythonScript } from '../../support/python.js';
import { desk, failuresIn, scenarios, send, suiteWith } from '../../support/scenarios.js';

/** A step that waited this out would outlast its test. */
const FOR_EVER = 3_600_000;
const later = (code: string, ms = 1500) => `setTimeout(() => { ${code} }, ${ms})`;

const DESK = desk({
  open: `await show({ type: 'heading', text: 'Menu' }, 'Soup costs 12', { type: 'button', id: 'b', label: 'Order' })`,
  spoil: `await show('Fine'); ${later("show('Fine', 'ERROR: undefined')", 50)}`,
  slow: `await show('Loading'); ${later("show('Done')")}`,
  slip: "await show('Order ' + undefined)",
  hostile: "await show('a'.repeat(60) + '!')",
  doom: "await show('Loading'); await module.addModule('child', { action: 'die' }).catch(() => show('Sorry'))",
  die: "throw new Error('No database')",
  both: "await module.ownLink('total').set(1); await show('Total 1'); return 1",
});
const MENU = [{ heading: 'Menu' }, { text: 'Soup costs 12' }, { button: 'Order' }];

function failuresOf(steps: Record<string, object>, files = {}) {
  const named = Object.entries(steps).map(([name, step]) => [name, { timeoutMs: FOR_EVER, steps: [step] }]);
  return failuresIn(suiteWith(DESK, files, scenarios(Object.fromEntries(named))));
}
const opening = (expected: object) => ({ ...send('open'), expect: expected });

test('a whole view fails on a changed, added, missing or moved line, and marks just that', () => {
  const failures = failuresOf({
    same: opening({ view: MENU }),
    wildcard: opening({ view: MENU.toSpliced(1, 1, { text: 'Soup costs ${any}' }) }),
    changed: opening({ view: MENU.toSpliced(0, 1, { heading: 'Men' }) }),
    kind: opening({ view: MENU.toSpliced(0, 1, { text: 'Menu' }) }),
    added: opening({ view: MENU.slice(0, 2) }),
    missing: opening({ view: [...MENU, { text: 'Stew' }] }),
    moved: opening({ view: [MENU[1], MENU[0], MENU[2]] }),
    late: { ...send('spoil'), expect: { view: [{ text: 'Fine' }] } },
    slip: { ...send('slip'), expect: { view: [{ text: 'Order ${any}' }] } },
  });
  const marked = (name: string) =>
    failures[name]?.lines.filter(({ mark }) => mark !== 'same').map(({ mark, text }) => `${mark} ${text}`);
  expect(Object.fromEntries(Object.keys(failures).map((name) => [name, marked(name)]))).toEqual({
    changed: ['removed Men', 'added Menu'],
    kind: ['removed Menu', 'added Menu'],
    added: ['added Order'],
    missing: ['removed Stew'],
    moved: [expect.any(String), expect.any(String)],
    late: ['added ERROR: undefined'],
    slip: ['removed Order ${any}', 'added Order undefined'],
  });
});

test('text is any part of a line, line is the whole, pattern is a regular expression, and not denies each', () => {
  const failures = failuresOf({
    holds: opening({
      text: 'costs',
      line: 'Menu',
      pattern: '^Soup .* \\d+$',
      not: { text: 'ERROR', line: 'Soup' },
    }),
    line: opening({ line: 'costs' }),
    pattern: opening({ pattern: '^costs' }),
    shown: opening({ not: { text: ['ERROR', 'costs'] } }),
    late: { ...send('spoil'), expect: { not: { pattern: 'undefined' } } },
    nobody: opening({ instance: 'y', not: { text: 'ERROR' } }),
    endless: { ...send('hostile'), expect: { pattern: '^(a+)+$' } },
  });
  expect(failures).toMatchObject({
    holds: null,
    line: { expected: 'costs', actual: ['Menu', 'Soup costs 12', 'Order'] },
    pattern: { expected: '/^costs/' },
    shown: { message: 'x: the view shows "Soup costs 12", which it must not.' },
    late: { message: 'x: the view shows "ERROR: undefined", which it must not.' },
    nobody: { message: expect.stringContaining('The story has no instance "y"') },
    endless: { message: expect.stringContaining('takes too long') },
  });
});

test('a step waits for a module that has work in hand, and not for one that has settled', () => {
  const show = (text: string) => `module.show([{"type": "text", "text": "${text}"}])`;
  const slow = `async def soon():\n await asyncio.sleep(1.5)\n await ${show('Done')}\nmemory["task"] = asyncio.create_task(soon())`;
  const inPython = (body: string) => ({
    add: { name: 'x', ...pythonScript(body) },
    expect: { text: 'Done' },
  });
  expect(
    failuresOf(
      {
        slow: { ...send('slow'), expect: { text: 'Done' } },
        wrong: { ...send('slow'), expect: { text: 'Ready' } },
        'slow-python': inPython(slow),
        'wrong-python': inPython(`await ${show('Nope')}`),
      },
      python,
    ),
  ).toMatchObject({
    slow: null,
    wrong: { actual: ['Done'] },
    'slow-python': null,
    'wrong-python': { actual: ['Nope'] },
  });
});

test('a failure names the first thing that went wrong', () => {
  const { cause, order } = failuresOf({
    cause: { ...send('doom'), expect: { text: 'Done' } },
    order: { ...send('both'), expect: { result: 2, text: 'Total 2', ownLinks: { total: 2 } } },
  });
  expect(cause.message).toMatch(/^x\/child failed with HANDLER_REJECTED.*No database/);
  expect(cause.acceptable).toBeUndefined();
  expect([order, ...order.others].map(({ message }) => message)).toEqual([
    'x: ownLinks.total is not as expected.',
    "x: the view's text is not as expected.",
    'x: result is not as expected.',
  ]);
});
