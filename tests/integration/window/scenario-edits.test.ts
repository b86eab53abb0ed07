import { expect, test } from 'vitest';
import { useEdits } from '../../../src-renderer/panels/scenarios/editing/edits-store.js';
import { useScenarios } from '../../../src-renderer/panels/scenarios/scenarios-store.js';
import { useToasts } from '../../../src-renderer/state/toasts-store.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';
import { openWindow } from '../../support/window-stores.js';

test('a replay names the values that gained a wildcard, whole, and no older one', async () => {
  const roll = "await show('Rolled, at last: ' + Math.random()); return { luck: Math.random(), id: 1 }";
  const expected = { result: { luck: 0.5, id: '${any}' }, view: [{ text: 'Rolled, at last: 0.5' }] };
  const { host, reach } = await consoleFor(
    suiteWith(desk({ roll }), scenarios({ a: [{ ...send('roll'), expect: expected }] })),
  );
  await openWindow(host);
  await expect.poll(() => useScenarios().current).not.toBeNull();
  await useEdits().update('wildcards');
  expect(useToasts().list.map(({ message }) => message.split('\n')[1])).toEqual([
    'luck: ${any} · text: Rolled, at last: ${any}',
  ]);
  await reach(/passed/);
});

test('an Accept that can change nothing says so', async () => {
  const steps = [{ ...send('pay'), expect: { view: [{ text: 'Total ${any}' }] } }];
  const { host, play } = await consoleFor(
    suiteWith(desk({ pay: "await show('Total undefined')" }), scenarios({ a: steps })),
  );
  await play();
  await openWindow(host);
  await expect.poll(() => useScenarios().current).not.toBeNull();
  await useEdits().update('failure');
  expect(useToasts().list).toMatchObject([{ message: expect.stringContaining('cannot be accepted') }]);
});
