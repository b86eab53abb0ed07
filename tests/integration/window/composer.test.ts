import { expect, onTestFinished, test, vi } from 'vitest';
import { effectScope, nextTick } from 'vue';
import type { Intent } from '../../../src-main/protocol/values.js';
import { useComposer } from '../../../src-renderer/panels/composer/composer-store.js';
import { useIntentHistory } from '../../../src-renderer/panels/composer/history-store.js';
import { useSending } from '../../../src-renderer/panels/composer/sending-store.js';
import { useForecast } from '../../../src-renderer/panels/composer/use-forecast.js';
import { useStories } from '../../../src-renderer/state/stories-store.js';
import { useWorkspace } from '../../../src-renderer/state/workspace-store.js';
import { puppet, run, script, startHost, STRING } from '../../support/harness.js';
import { openWindow } from '../../support/window-stores.js';

async function composing() {
  const started = await startHost({ ...puppet('a'), ...puppet('b') });
  const window = await openWindow(started.host);
  await expect.poll(() => useWorkspace().actions.has('a.script')).toBe(true);
  return { ...started, window };
}

function typeScript(text: string) {
  const composer = useComposer();
  composer.setAction('a.script');
  composer.composition.parameters[0].text = text;
  composer.composition.isEdited = true;
}

const displacedTexts = () =>
  useIntentHistory().displaced.map(({ action, parameters }) => [action, parameters[0].text]);

test('the form and the drafts that it displaced survive a reload', async () => {
  const { window } = await composing();
  typeScript('return 1');
  useComposer().setAction('a.run');
  typeScript('return 2');
  useComposer().composition.name = 'typed';
  await nextTick();
  await window.reload();
  expect(useComposer().request).toMatchObject({ name: 'typed', intent: script('a', 'return 2') });
  expect(displacedTexts()).toEqual([['a.script', 'return 1']]);

  useComposer().restore(useIntentHistory().displaced[0]);
  expect(useComposer().request).toMatchObject({ name: 'script', intent: script('a', 'return 1') });
  expect(displacedTexts()).toEqual([['a.script', 'return 2']]);
});

test('an answer stays while the user types, and goes when another intent is loaded', async () => {
  await composing();
  const sending = useSending();
  typeScript('return 7');
  await sending.send();
  await expect.poll(() => useStories().id).toBe('story-1');
  useComposer().composition.name = 'other';
  useComposer().toggleRaw();
  expect(sending.answer).toMatchObject({ state: 'handled', added: { result: 7 } });
  expect(useIntentHistory().recentValues('script', STRING)).toEqual([{ value: 'return 7' }]);

  await useComposer().load(run('a'));
  expect([sending.answer, displacedTexts()]).toEqual([undefined, []]);
});

test('an intent that failed is still a draft', async () => {
  await composing();
  typeScript('throw 1');
  await useSending().send();
  expect(useSending().answer).toMatchObject({ state: 'failed' });
  await useComposer().load(run('a'));
  expect(displacedTexts()).toEqual([['a.script', 'throw 1']]);
});

test('another action clears a handler that was not chosen for it', async () => {
  await composing();
  const composer = useComposer();
  const handlers = [
    ['a.script', 'a.run'],
    ['a.script', 'b.run'],
    ['a.script', 'undeclared'],
    ['', 'undeclared'],
  ].map(([before, after]) => {
    composer.setAction(before);
    composer.composition.handler = 'a';
    composer.setAction(after);
    return composer.composition.handler;
  });
  expect(handlers).toEqual(['a', '', '', 'a']);
});

test('an instance that was sent on top comes back beside the others', async () => {
  const { add, call } = await composing();
  await add('under', run('b'), 'story-1');
  await expect.poll(() => useStories().id).toBe('story-1');
  const composer = useComposer();
  composer.setAction('a.run');
  for (const arrangement of ['ontop', undefined] as const) {
    composer.composition.relation.arrangement = arrangement;
    await useSending().send();
    await expect
      .poll(() => composer.senders.at(-1).surface)
      .toEqual({ arrangement: arrangement ?? 'copresent' });
  }
  const { surfaces } = await call('story.stage', { story: 'story-1' });
  expect(surfaces.map(({ onTop, frame }) => [onTop, frame.width])).toEqual(Array(2).fill([false, 0.5]));
  expect(composer.request.surface).toBeUndefined();
});

test('typing a name neither sends nor stores a large value again, and the forecast still checks it', async () => {
  const { host } = await startHost({
    ...puppet('a', { carry: { data: 'Numbers' } }),
    'a/meta/entity_type': [{ name: 'Numbers', schema: { type: 'array', items: { type: 'number' } } }],
  });
  await openWindow(host);
  const composer = useComposer();
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  const { forecast } = scope.run(useForecast)!;
  const carry = (value: unknown[]) =>
    composer.load({ action: 'carry', parameters: { data: { type: 'Numbers', value } } } as Intent);
  const numbers = Array.from({ length: 50_000 }, (_, number) => number);

  await carry([...numbers, 'wrong']);
  await expect.poll(() => forecast.value?.error?.status).toBe('TYPE_MISMATCH');
  await carry(numbers);
  await expect.poll(() => forecast.value?.outcome).toBe('launched');
  window.dispatchEvent(new Event('pagehide'));

  const sent = vi.spyOn(WebSocket.prototype, 'send');
  const stored = vi.spyOn(sessionStorage, 'setItem');
  onTestFinished(() => void vi.restoreAllMocks());
  composer.composition.name = 'typed';
  await expect.poll(() => forecast.value?.path).toEqual(['typed']);
  await expect.poll(() => stored.mock.calls.length).toBeGreaterThan(0);
  const written = [...sent.mock.calls, ...stored.mock.calls].flat().join('');
  expect(written.length).toBeLessThan(10_000);
});
