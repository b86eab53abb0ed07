import { puppet, script, type Files } from './files.js';

export const HOSTILE = `</style></title><script>alert(1)</script><img src="https://x.invalid/" onerror='alert(1)'> &amp;`;

const show = (view: object[]) => `await module.show(${JSON.stringify(view)});`;
const add = (name: string, body: string) => ({ name, ...script('a', body) });
const scenario = (name: string, steps: object[]) => ({ version: 1, name, steps });

const EVERY_BLOCK = [
  { type: 'heading', text: HOSTILE },
  { type: 'text', text: HOSTILE },
  { type: 'fields', fields: { [HOSTILE]: HOSTILE } },
  { type: 'list', id: 'list', items: [{ title: HOSTILE, subtitle: HOSTILE, selected: true }] },
  { type: 'button', id: 'button', label: HOSTILE },
  { type: 'input', id: 'input', label: HOSTILE, value: HOSTILE },
  { type: 'page', id: 'page', src: 'page.html', data: { [HOSTILE]: 1 } },
];

/** By file name, the failures come last. The second step of "Dinner" goes on after the row of its intent. */
export const FAILING_SUITE: Files = {
  ...puppet('a'),
  ...puppet('t', {}, { composition_pattern: 'ticker' }),
  'a/page.html': '<p>ran</p>',
  '1.scenario.yaml': scenario('Plain', [{ add: add('x', 'return 1') }]),
  '2.scenario.yaml': scenario('Walk', [
    { add: add('x', show([{ type: 'text', text: 'Before the check' }])) },
    { check: 'It reads well' },
    { add: add('x', show([{ type: 'text', text: 'After the check' }])) },
  ]),
  '3.scenario.yaml': scenario('Dinner', [
    { add: add('list', show([{ type: 'heading', text: 'Loading' }])) },
    {
      title: 'Book a table',
      add: add(
        'list',
        `await module.addModule('news', { action: 't.run' });
        await module.addModule('map', ${JSON.stringify(script('a', show([{ type: 'text', text: 'A map' }])))});
        ${show([{ type: 'heading', text: 'Booked' }])}
        return { place: 'Casa Limón', table: { note: 'A table for four by the door' } }`,
      ),
      expect: { result: { place: 'Casa Limón', table: { note: 'A table for two by the door' } } },
    },
    { add: add('list', 'return 1') },
  ]),
  '4.scenario.yaml': {
    ...scenario(HOSTILE, [
      {
        title: HOSTILE,
        add: add('<b a="">', `${show(EVERY_BLOCK)} return ${JSON.stringify({ [HOSTILE]: HOSTILE })}`),
      },
      { check: HOSTILE },
      { expect: { result: { [HOSTILE]: `${HOSTILE} <i>` } }, timeoutMs: 50 },
    ]),
    description: HOSTILE,
  },
};
