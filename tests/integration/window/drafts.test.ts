import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useVerdicts } from '../../../src-renderer/panels/scenarios/steps/verdicts-store.js';
import { useScenarios } from '../../../src-renderer/panels/scenarios/scenarios-store.js';
import { useDrafts } from '../../../src-renderer/state/drafts-store.js';
import { inConflict, isDirty } from '../../../src-renderer/state/file-tab.js';
import { useOpenFiles } from '../../../src-renderer/state/open-files-store.js';
import { useToasts } from '../../../src-renderer/state/toasts-store.js';
import { puppet, read, startHost, writeFiles } from '../../support/harness.js';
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

test('the host gets a draft back after another window has dropped it, so that it outlasts this window', async () => {
  const { call, type, stored } = await editing();
  type('mine');
  await expect.poll(stored).toBe('mine');
  await call('file.keepDraft', { file: FILE, text: null, base: null });
  await expect.poll(stored).toBe('mine');
});

test('a file that is deleted and comes back changed is in conflict only if it was edited', async () => {
  const { root, type, stored } = await editing();
  const tab = useOpenFiles().active!;
  async function replaceOnDisk(text: string) {
    rmSync(join(root, FILE));
    await expect.poll(() => tab.disk).toBeNull();
    const whileDeleted = [isDirty(tab), await stored()];
    writeFiles(root, { [FILE]: text });
    await expect.poll(() => tab.disk?.text).toBe(text);
    return { whileDeleted, text: tab.text, inConflict: inConflict(tab) };
  }

  expect(await replaceOnDisk('{}')).toEqual({
    whileDeleted: [false, undefined],
    text: '{}',
    inConflict: false,
  });
  type('mine');
  expect(await replaceOnDisk('[]')).toEqual({ whileDeleted: [true, 'mine'], text: 'mine', inConflict: true });
});

test('a place in the saved file is found among unsaved edits', async () => {
  const { root, type } = await editing();
  const openFiles = useOpenFiles();
  const saved = '{\r\n  "a": 1,\r\n  "wrong": 2\r\n}';
  writeFiles(root, { [FILE]: saved });
  await expect.poll(() => openFiles.active!.text).toBe(saved);
  let selected: number[] = [];
  openFiles.rangeRequest.receive(({ range: { line, column, endLine, endColumn } }) => {
    selected = [line, column, endLine, endColumn];
  });
  async function selectedIn(text: string) {
    type(text);
    await openFiles.open(FILE, { line: 3, column: 3, endLine: 3, endColumn: 10 });
    return selected;
  }

  expect(await selectedIn(saved)).toEqual([3, 3, 3, 10]);
  expect(await selectedIn(`\r\n\r\n${saved}`)).toEqual([5, 3, 5, 10]);
  expect(await selectedIn('{\n  "wrong": 2\n}')).toEqual([2, 3, 2, 10]);
  expect(await selectedIn('{"a": 1, "wrong": 2}')).toEqual([1, 10, 1, 17]);
  // Text that has been changed is not selected, since the next key would overwrite it.
  expect(await selectedIn(`\r\n${saved.replace('wrong', 'right')}`)).toEqual([4, 3, 4, 3]);
  expect(await selectedIn('')).toEqual([1, 1, 1, 1]);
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

test("a check's note outlasts its run and its title, and a failure keeps its note until the check is passed", async () => {
  const { host, call, file, get, reach } = await consoleFor(
    suiteWith(desk({ open: '' }), scenarios({ a: [{ check: 'Look' }, { check: 'Look' }] })),
  );
  await openWindow(host);
  const verdicts = useVerdicts();
  const runAgain = async () => {
    await call('scenario.run', { file, restart: true });
    await reach(/waiting/);
    await expect.poll(() => useScenarios().current).toEqual(await get());
  };
  const judge = async (verdict: 'passed' | 'failed' | 'skipped') => {
    await verdicts.give(0, verdict);
    await call('scenario.stop', { file });
    const [{ state, note }] = (await get()).steps;
    await runAgain();
    return [state, note, verdicts.noteFor(0)];
  };
  await runAgain();
  verdicts.write(0, 'Blurred');
  await call('scenario.edit', { file, edit: { kind: 'title', step: 0, title: 'Look closely' } });
  await call('scenario.stop', { file });
  await runAgain();
  expect([verdicts.noteFor(0), verdicts.noteFor(1)]).toEqual(['Blurred', '']);

  expect(await judge('failed')).toEqual(['failed', 'Blurred', 'Blurred']);
  expect(await judge('failed')).toEqual(['failed', 'Blurred', 'Blurred']);
  verdicts.write(0, 'Still blurred');
  expect(await judge('skipped')).toEqual(['failed', 'Blurred', 'Still blurred']);
  expect(await judge('failed')).toEqual(['failed', 'Still blurred', 'Still blurred']);
  expect(await judge('passed')).toEqual(['passed', '', '']);
});

test('a draft over the quota costs no other draft, and leaves no older text of its own', async () => {
  const { window } = await editing();
  const notes = () => useDrafts().ofKind<string>('check-note');
  notes().set('large', 'older');
  await window.reload();
  notes().set('large', 'x'.repeat(6_000_000));
  notes().set('small', 'kept');
  await expect
    .poll(() => useToasts().list)
    .toMatchObject([{ message: expect.stringContaining('too large') }]);
  await window.reload();
  expect([notes().get('large'), notes().get('small')]).toEqual([undefined, 'kept']);
});
