import { expect, test } from 'vitest';
import { useVerdicts } from '../../../src-renderer/panels/scenarios/steps/verdicts-store.js';
import { useScenarios } from '../../../src-renderer/panels/scenarios/scenarios-store.js';
import { useDrafts } from '../../../src-renderer/state/drafts-store.js';
import { useOpenFiles } from '../../../src-renderer/state/open-files-store.js';
import { puppet, read, startHost } from '../../support/harness.js';
import { consoleFor, desk, scenarios, send, suiteWith } from '../../support/scenarios.js';
import { openWindow } from '../../support/window-stores.js';

const FILE = 'a/meta/a.cmx';
const openTexts = () => useOpenFiles().tabs.map(({ file, text }) => [file, text]);

async function editing() {
  const { host, root, call } = await startHost(puppet('a'));
  const window = await openWindow(host);
  await useOpenFiles().open(FILE);
  return {
    root,
    call,
    window,
    type: (text: string) => useOpenFiles().edit(useOpenFiles().active!, text),
    stored: async () => (await call('file.read', { file: FILE })).draft?.text,
  };
}

test('text typed while the host is down survives a reload, and then reaches the host', async () => {
  const { window, type, stored } = await editing();
  type('before');
  await expect.poll(stored).toBe('before');
  await window.goOffline();
  type('while down');
  await window.reload();
  await expect.poll(openTexts).toEqual([[FILE, 'while down']]);
  await expect.poll(stored).toBe('while down');
});

test('text survives a reload after another window has closed the same file', async () => {
  const { window, call, type, stored } = await editing();
  type('mine');
  await expect.poll(stored).toBe('mine');
  await call('file.keepDraft', { file: FILE, text: null, base: null });
  await window.reload();
  await expect.poll(openTexts).toEqual([[FILE, 'mine']]);
});

test('a draft that only the host has is opened, and saving or discarding leaves none', async () => {
  const { window, root, call, type, stored } = await editing();
  const { base } = useOpenFiles().active!;
  await call('file.keepDraft', { file: FILE, text: '{}', base });
  await window.reload();
  await expect.poll(openTexts).toEqual([[FILE, '{}']]);

  await useOpenFiles().save(useOpenFiles().active!);
  expect([read(root, FILE), await stored(), useDrafts().ofKind('file').ids()]).toEqual(['{}', undefined, []]);
  type('unwanted');
  await useOpenFiles().discard(useOpenFiles().active!);
  await window.reload();
  expect([await stored(), useDrafts().ofKind('file').ids()]).toEqual([undefined, []]);
});

test("a check's note survives a reload, and is sent with the verdict", async () => {
  const { host, call, file, get, reach } = await consoleFor(
    suiteWith(desk({ open: '' }), scenarios({ a: [send('open'), { check: 'It looks right' }] })),
  );
  await call('scenario.run', { file });
  await reach(/waiting/);
  const window = await openWindow(host);
  await expect.poll(() => useScenarios().current?.state).toBe('waiting');
  useVerdicts().write(1, 'It flickered');
  await window.reload();
  await expect.poll(() => useVerdicts().noteFor(1)).toBe('It flickered');
  await useVerdicts().give(1, 'failed');
  await expect.poll(async () => (await get()).steps[1].note).toBe('It flickered');
  expect(useDrafts().ofKind('check-note').ids()).toEqual([]);
});

test('a draft over the quota costs no other draft, and leaves no older text of its own', async () => {
  const { window } = await editing();
  const notes = () => useDrafts().ofKind<string>('check-note');
  notes().set('large', 'older');
  await window.reload();
  notes().set('large', 'x'.repeat(6_000_000));
  notes().set('small', 'kept');
  await window.reload();
  expect([notes().get('large'), notes().get('small')]).toEqual([undefined, 'kept']);
});
