import { expect, test } from 'vitest';
import { useEdits } from '../../../src-renderer/panels/scenarios/editing/edits-store.js';
import { afterStep } from '../../../src-renderer/panels/scenarios/editing/step-words.js';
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

test('an edit of an included step names the other scenarios that it changes', async () => {
  const including = [{ include: 'shared.steps.yaml' }, { check: 'Own' }];
  const shared = { version: 2, steps: [{ ...send('pay'), expect: { result: null } }] };
  const files = scenarios({ a: including, b: including, c: including, d: [send('pay')] });
  const { host } = await consoleFor(suiteWith(desk({ pay: '' }), files, { 'shared.steps.yaml': shared }));
  await openWindow(host);
  await expect.poll(() => useScenarios().current).not.toBeNull();
  const sentence = 'This changes shared.steps.yaml, and so also b.scenario.yaml and c.scenario.yaml.';
  const { current } = useScenarios();
  expect([afterStep(current, 0), afterStep(current, 1)]).toEqual([
    `After step 1: Add x: pay\n${sentence}`,
    'After step 2: Own',
  ]);
  await useEdits().edit({ kind: 'unexpect', step: 0, claim: 0 });
  expect(useToasts().list).toMatchObject([{ message: sentence }]);
});

test('"Accept every change" says that a crash has kept it from changing anything', async () => {
  const steps = [{ ...send('pay'), expect: { result: 1 } }, send('exit')];
  const { host } = await consoleFor(
    suiteWith(desk({ pay: 'return 2', exit: 'process.exit(3)' }), scenarios({ a: steps })),
  );
  await openWindow(host);
  await expect.poll(() => useScenarios().current).not.toBeNull();
  await useEdits().update('all');
  expect(useToasts().list).toMatchObject([
    {
      message: expect.stringMatching(
        /step 2 cannot be accepted, because a crash .* No change of that run was taken/s,
      ),
    },
  ]);
});
