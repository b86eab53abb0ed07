import { expect, test } from 'vitest';
import { effectScope, ref } from 'vue';
import { useBus } from '../../../src-renderer/bus/bus-store.js';
import { useActions } from '../../../src-renderer/state/actions-store.js';
import { useToasts } from '../../../src-renderer/state/toasts-store.js';
import { useAction } from '../../../src-renderer/state/use-action.js';
import { puppet, startHost } from '../../support/harness.js';
import { openWindow } from '../../support/window-stores.js';

async function opened() {
  const started = await startHost(puppet('a'));
  const window = await openWindow(started.host);
  return { ...started, window, actions: useActions() };
}

const get = (story: string) => useBus().call('story.get', { story });
const failures = () => useToasts().list.map(({ status }) => status);

test('a second request does nothing while the action is busy, unless it is repeatable', async () => {
  const { actions, call } = await opened();
  let made = 0;
  const create = { id: 'create', run: () => useBus().call('story.create', { story: `s${++made}` }) };
  const stories = async () => (await call('story.list', {})).stories.map(({ id }) => id);

  const both = Promise.all([actions.run(create), actions.run(create)]);
  expect([actions.isBusy('create'), actions.isBusy('other')]).toEqual([true, false]);
  await both;
  expect([actions.isBusy('create'), await stories()]).toEqual([false, ['s1']]);

  const repeatable = { ...create, repeatable: true };
  await Promise.all([actions.run(repeatable), actions.run(repeatable)]);
  expect(await stories()).toEqual(['s1', 's2', 's3']);
});

test('a failure stays until an action with the same id succeeds, whatever its code is', async () => {
  const { actions, call } = await opened();
  await call('story.create', { story: 'there' });
  const getting = (id: string, story: string) => actions.run({ id, run: () => get(story) });

  await getting('first', 'missing');
  expect([failures(), actions.isBusy('first')]).toEqual([['INVALID_STORY_ID'], false]);
  await getting('second', 'there');
  expect(failures()).toEqual(['INVALID_STORY_ID']);
  await actions.run({ id: 'first', run: () => undefined });
  expect(failures()).toEqual([]);
});

test('a success does not dismiss a failure that came after it began', async () => {
  const { actions } = await opened();
  const failing = actions.run({ id: 'tap', repeatable: true, run: () => get('missing') });
  await actions.run({ id: 'tap', repeatable: true, run: () => failing });
  expect(failures()).toEqual(['INVALID_STORY_ID']);
});

test('a failure is dismissed when its cause may be gone', async () => {
  const { actions } = await opened();
  const restarts = ref(0);
  await actions.run({ id: 'tap', run: () => get('missing'), until: () => restarts.value });
  expect(failures()).toEqual(['INVALID_STORY_ID']);
  restarts.value++;
  await expect.poll(failures).toEqual([]);
});

test('a dialog draws its own failure, and leaves it to a toast once it has closed', async () => {
  await opened();
  const dialog = effectScope();
  const { run, isBusy, failure } = dialog.run(() => useAction(() => get('missing')))!;
  await run();
  expect([failure.value?.status, failures()]).toEqual(['INVALID_STORY_ID', []]);

  const again = run();
  expect([failure.value, isBusy.value]).toEqual([undefined, true]);
  dialog.stop();
  await again;
  expect(failures()).toEqual(['INVALID_STORY_ID']);
});

test('a failure to reach the host is dismissed by the reconnection, and other failures stay', async () => {
  const { actions, window } = await opened();
  await actions.run({ id: 'first', run: () => get('missing') });
  await window.goOffline();
  await actions.run({ id: 'second', run: () => get('missing') });
  expect(failures()).toEqual(['INVALID_STORY_ID', 'BUS_UNAVAILABLE']);
  await window.goOnline();
  expect(failures()).toEqual(['INVALID_STORY_ID']);
});

test('a failure is dismissed by the success of another action with the same subject', async () => {
  const { actions } = await opened();
  await actions.run({ id: Symbol(), subject: 'Restart', run: () => get('missing') });
  await actions.run({ id: Symbol(), subject: 'Restart', run: () => undefined });
  expect(failures()).toEqual([]);
});
