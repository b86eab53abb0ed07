import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Classifier } from '../../../src-main/automation/variable-values/classifier.js';
import { RunComparer } from '../../../src-main/automation/variable-values/run-comparer.js';
import { differencesBetween } from '../../../src-main/common/diff/value-diff.js';
import { runs } from '../../support/arbitraries.js';

const YESTERDAY = Date.parse('2026-03-04T10:15:20.123Z');
const TODAY = Date.parse('2026-03-05T10:15:47.456Z');
const iso = (time: number) => new Date(time).toISOString();
const [U1, U2, U3, U4] = [1, 2, 3, 4].map((n) => `${n}b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed`);

/** A run in which a console sent `sent`, and a module then gave `result`. */
const run = (time: number, pid: number, result: unknown, sent?: unknown) =>
  new Classifier({
    period: [time - 600_000, time + 500],
    pids: [pid],
    workspace: '/home/fox/shop',
    values: [
      { value: sent, sent: true },
      { value: { result }, sent: false },
    ],
  });

/** Its variable pieces in brackets, with a `?` where one is only likely. */
const marked = (classifier: Classifier, text: string) =>
  classifier
    .classify(text)
    .map((piece) => (piece.kind === 'literal' ? piece.text : `[${piece.kind}${piece.sure ? '' : '?'}]`))
    .join('');

test.each([
  [`order-${U1}`, 'order-[id]'],
  ['entity:3.14', '[id]'],
  ['commit a3f1c2d4e5b60718', 'commit [id?]'],
  ['worker4321 has 0.4321 of 43210', 'worker[pid] has 0.4321 of 43210'],
  ['/home/fox/shop/menu.json', '[path]/menu.json'],
  ['http://localhost:3000/a', 'http://[address]/a'],
  [`cache${TODAY}`, 'cache[time]'],
  [`${TODAY}123 µs, ${TODAY}123456 ns`, '[time] µs, [time] ns'],
  [`作成${iso(TODAY)}です`, '作成[time]です'],
  [`${new Date(TODAY).toDateString()}, and not Wed Jul 01 2026`, '[time], and not Wed Jul 01 2026'],
  [`until ${TODAY + 30 * 86_400_000}`, 'until [time?]'],
  ['Thu Mar  5 10:15:47 2026 and Thu Mar 5 10:15:47 UTC 2026', '[time] and [time]'],
  ['3/5/26, 05.03.2026, 2026/03/05, 20260305', '[time], [time], [time], [time]'],
  ['Mar 5, or Thursday 5th March', '[time], or [time]'],
  ['Mar 5, 2020, Market 5, 5 Marchers, 1.3.26', 'Mar 5, 2020, Market 5, 5 Marchers, 1.3.26'],
  ['a table for 4 at 2026-07-01T19:00:00Z', 'a table for 4 at 2026-07-01T19:00:00Z'],
])('%s is classified as %s', (text, expected) => {
  expect(marked(run(TODAY, 4321, text), text)).toBe(expected);
});

test('the pieces spell the text', () => {
  const classifier = run(TODAY, 4321, null);
  const unit = fc.constantFrom(U1, iso(TODAY), '4321', '/home/fox/shop', 'a', '1', '.', ':', '-', ' ', 'é');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      expect(
        classifier
          .classify(text)
          .map((piece) => piece.text)
          .join(''),
      ).toBe(text);
    }),
    runs(300),
  );
});

test("what a person sent is literal, except today's date", () => {
  const text = `${U1} localhost:3000 2026-07-01T19:30:15Z ${iso(TODAY).slice(0, 10)}`;
  expect(marked(run(TODAY, 4321, text), text)).toBe('[id] [address] [time] [time]');
  expect(marked(run(TODAY, 4321, text, text), text)).toBe(text.replace(/\S+$/, '[time]'));
});

test('a day or a time near the clock is named, unless a person sent it or it is a quarter of an hour', () => {
  const near = ['2026-03-19', 'Apr 2', '3/4/26', '10:47', String(Math.floor(TODAY / 1000) + 30 * 86_400)];
  const others = ['2020-05-01', '2026-03-05', '10:30', '2026-03-20'];
  const text = [...near, ...others].join(' | ');
  expect(run(TODAY, 4321, text, '2026-03-20').nearTimesIn({ text })).toEqual(near);
});

function agree(a: unknown, b: unknown, isSent = false) {
  const comparer = new RunComparer(
    run(YESTERDAY, 4321, a, isSent && a),
    run(TODAY, 987, b, isSent && b),
  ).comparer([YESTERDAY, YESTERDAY + 500], [TODAY, TODAY + 500]);
  return [...differencesBetween(a, b, comparer)].length === 0;
}

const both = (make: (now: number) => unknown) => [make(YESTERDAY + 100), make(TODAY + 300)];

test.each([
  ['a pid', 4321, 987],
  ['a pid in text', 'process 4321 is up', 'process 987 is up'],
  ["a child's pid", { pid: 5 }, { pid: 6 }],
  ['milliseconds', ...both((now) => now)],
  ['seconds', ...both((now) => now / 1000)],
  ['microseconds', ...both((now) => now * 1000 + 123)],
  ['a time within a name', ...both((now) => `order${now}`)],
  [
    'today in words',
    ...both((now) => `On ${new Date(now).toLocaleDateString('en-GB', { dateStyle: 'full' })}`),
  ],
  ['an id beside a day that is today in one run', `${U1} on 5 March 2026`, `${U2} on 5 March 2026`],
  ['a timestamp in text', ...both((now) => `Ordered at ${iso(now)}.`)],
  ["a timestamp as Python's", ...both((now) => iso(now).replace('T', ' ').replace('Z', '456'))],
  ['an expiry', ...both((now) => iso(now + 30 * 86_400_000))],
  ['a date as text', ...both((now) => String(new Date(now)))],
  ['a date in UTC', ...both((now) => new Date(now).toUTCString())],
  ['a local time', ...both((now) => new Date(now).toLocaleString('en-US'))],
  ['a time of day', ...both((now) => new Date(now).toLocaleTimeString('en-GB'))],
  ['today', ...both((now) => iso(now).slice(0, 10))],
  ['today, with no year', 'On Mar 4', 'On Mar 5'],
  ['a UUID, used twice', [U1, `order ${U1}`], [U2, `order ${U2}`]],
  ['a UUID as a key', { [U1]: 1 }, { [U2]: 1 }],
  ['random bytes', 'a3f1c2d4e5b60718', '0718293a4b5c6d7e'],
  [
    'a random id, and text that has it',
    { orderId: 'o-k3j2h1g9x', note: 'Order k3j2h1g9x' },
    { orderId: 'o-p9q8z7w1v', note: 'Order p9q8z7w1v' },
  ],
  ['a nanoid', { id: 'V1StGXR8_Z5jdHi6B-myT' }, { id: 'Uakgb9J5m9g-0JDMbcJqL' }],
  ['an entity', 'entity:1.1', 'entity:7.2'],
  ['a port', 'http://127.0.0.1:5001/a', 'http://127.0.0.1:40000/a'],
])('%s is no difference', (_, a, b) => {
  expect(agree(a, b)).toBe(true);
});

test.each([
  ['an address', 'localhost:3000', 'localhost:4000'],
  ['a phone number that looks like a time', ...both((now) => Math.floor(now / 1000))],
  ['a UUID', U1, U2],
])('%s is a difference only if a person sent it', (_, a, b) => {
  expect([agree(a, b), agree(a, b, true)]).toEqual([true, false]);
});

test.each([
  ['a price that was a pid on one side', 4321, 12],
  ['a total beside a time', ...both((now) => `${now === YESTERDAY + 100 ? 5 : 6} euros at ${iso(now)}`)],
  ['a booking', '2026-03-05T19:00:00Z', '2026-03-05T20:00:00Z'],
  ['a booking that is a day later, as the run is', '2026-03-09T19:00:00Z', '2026-03-10T19:00:00Z'],
  ['an hour', '19:00', '19:30'],
  ['a date', '2026-07-01', '2026-07-02'],
  ['another expiry', iso(YESTERDAY + 3_600_000), iso(TODAY + 7_200_000)],
  ['a long number', 4000000001, 4000000002],
  ['a serial number', { id: 'sku-12345678' }, { id: 'sku-12345679' }],
  ['a name as an id', { id: 'cheesecake' }, { id: 'carrotcake' }],
  ['the wrong one of two ids', [U1, U2, U1], [U3, U4, U4]],
  [
    'the wrong one of two entities',
    ['entity:1.1', 'entity:1.2', 'entity:1.1'],
    ['entity:1.1', 'entity:1.2', 'entity:1.2'],
  ],
  ['a UUID that both know', { all: [U1, U2], chosen: U1 }, { all: [U1, U2], chosen: U2 }],
  ['an id that is gone', U1, 'undefined'],
  ['a path beside a port', 'http://127.0.0.1:5001/a', 'http://127.0.0.1:5002/b'],
  ['an id that became a word', { orderId: 'k3j9x2m7q' }, { orderId: 'undefined' }],
  ['a UUID that became zeros', U1, '00000000-0000-0000-0000-000000000000'],
  ['a product as an id', { id: 'iPhone15ProMax' }, { id: 'galaxyS24Ultra' }],
  ['milliseconds that became seconds', YESTERDAY + 100, Math.floor(TODAY / 1000)],
  ['a timestamp that became a date', iso(YESTERDAY + 100), iso(TODAY).slice(0, 10)],
  ['a shorter life, in an old story', YESTERDAY + 60_000, TODAY + 15_000],
  ['a type', 4321, '987'],
])('%s is a difference', (_, a, b) => {
  expect(agree(a, b)).toBe(false);
});
