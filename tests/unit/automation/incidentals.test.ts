import { expect, test } from 'vitest';
import { Incidentals, RunContext } from '../../../src-main/automation/variable-values/incidentals.js';
import { differencesBetween } from '../../../src-main/common/diff/value-diff.js';

const YESTERDAY = Date.parse('2026-03-04T10:15:20.123Z');
const TODAY = Date.parse('2026-03-05T10:15:47.456Z');
const iso = (time: number) => new Date(time).toISOString();
const [U1, U2, U3, U4] = [1, 2, 3, 4].map((n) => `${n}b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed`);

function agree(a: unknown, b: unknown) {
  const run = (time: number, pid: number, result: unknown) =>
    new RunContext(time - 600_000, [pid], [{ result }]);
  const comparer = new Incidentals(run(YESTERDAY, 4321, a), run(TODAY, 987, b)).comparer(
    [YESTERDAY, YESTERDAY + 500],
    [TODAY, TODAY + 500],
  );
  return [...differencesBetween(a, b, comparer)].length === 0;
}

const both = (make: (now: number) => unknown) => [make(YESTERDAY + 100), make(TODAY + 300)];

test.each([
  ['a pid', 4321, 987],
  ['a pid in text', 'process 4321 is up', 'process 987 is up'],
  ["a child's pid", { pid: 5 }, { pid: 6 }],
  ['milliseconds', ...both((now) => now)],
  ['seconds', ...both((now) => now / 1000)],
  ['a timestamp in text', ...both((now) => `Ordered at ${iso(now)}.`)],
  ["a timestamp as Python's", ...both((now) => iso(now).replace('T', ' ').replace('Z', '456'))],
  ['an expiry', ...both((now) => iso(now + 30 * 86_400_000))],
  ['a date as text', ...both((now) => String(new Date(now)))],
  ['a date in UTC', ...both((now) => new Date(now).toUTCString())],
  ['a local time', ...both((now) => new Date(now).toLocaleString('en-US'))],
  ['a time of day', ...both((now) => new Date(now).toLocaleTimeString('en-GB'))],
  ['today', ...both((now) => iso(now).slice(0, 10))],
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
])('%s is incidental', (_, a, b) => {
  expect(agree(a, b)).toBe(true);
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
