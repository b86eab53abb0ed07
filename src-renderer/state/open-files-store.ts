import { followRange } from '@common/diff/follow-range';
import type { DiskFile, Fix, Range } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { computed, shallowReactive, watch } from 'vue';
import { useBus } from '../bus/bus-store';
import { useQuery } from '../bus/use-query';
import { useActions } from './actions-store';
import { useDrafts } from './drafts-store';
import { inConflict, isDirty, languageOf, type Tab } from './file-tab';
import { useNavigation } from './navigation-store';
import { createRequest } from './request';
import { useWorkspace } from './workspace-store';

const SETTINGS_FILE = 'storyscope.json';

/** The files that are open, with their unsaved text. Any panel may open one; the editor shows it. */
export const useOpenFiles = defineStore('open-files', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const actions = useActions();
  const workspace = useWorkspace();
  const drafts = useDrafts().ofKind<Pick<Tab, 'text' | 'base'>>('file');
  const tabs = shallowReactive<Tab[]>([]);
  /** Asks the editor to select a range and scroll to it. */
  const rangeRequest = createRequest<{ file: string; range: Range }>();
  const find = (file: string): Tab | undefined => tabs.find((tab) => tab.file === file);
  const active = computed(() => find(navigation.activeFile) ?? tabs.at(-1));
  const unsaved = computed(() => {
    const dirty = tabs.filter(isDirty);
    const scenarios = dirty.filter(({ file }) => languageOf(file) === 'yaml').length;
    return { scenarios, manifests: dirty.length - scenarios };
  });

  const checked = useQuery(
    'file.check',
    () => (active.value ? { file: active.value.file, text: active.value.text } : null),
    (changes) => changes.workspace,
  );
  watch(
    checked.data,
    (check) => {
      if (check && active.value) active.value.checked = { text: active.value.text, check };
    },
    { flush: 'sync' },
  );

  async function load(file: string, blank?: string): Promise<Tab> {
    const { disk, draft: stored } = await bus.call('file.read', { file });
    const draft = drafts.get(file) ?? stored;
    const text = draft?.text ?? disk?.text ?? blank;
    if (text === undefined) throw new StoryscopeError('FILE_ERROR', `${file} does not exist.`);
    const base = draft ? draft.base : (disk?.hash ?? null);
    const tab =
      find(file) ??
      shallowReactive<Tab>({
        file,
        text,
        disk,
        savedText: disk?.text,
        base,
        toUtf8: false,
        checked: null,
        comparing: false,
      });
    if (!tabs.includes(tab)) tabs.push(tab);
    if (draft) keepDraft(tab);
    return tab;
  }

  /** `at` is a range or a position in the saved file. `blank` is the text to start from if the file does not exist yet. */
  async function open(file: string, at?: Pick<Range, 'line' | 'column'>, blank?: string): Promise<void> {
    const tab = find(file) ?? (await load(file, blank));
    const range = at && { endLine: at.line, endColumn: at.column, ...at };
    show(tab, range && isDirty(tab) ? followRange(range, tab.savedText ?? tab.text, tab.text) : range);
  }

  /** `range` is in the tab's own text, with its unsaved edits. */
  function show(tab: Tab, range?: Range): void {
    const { file } = tab;
    if (range) {
      tab.comparing = false;
      rangeRequest.send({ file, range });
    }
    if (navigation.screen === 'scenarios' && languageOf(file) === 'yaml')
      navigation.go({ activeFile: file, editingScenario: true });
    else navigation.go({ activeFile: file, screen: 'manifests' });
  }

  /** Opens a manifest where it names an action or type. */
  async function openAtMention(file: string, value: string): Promise<void> {
    const tab = find(file) ?? (await load(file));
    const { mentions } = await bus.call('file.check', { file, text: tab.text });
    show(
      tab,
      mentions.find((mention) => mention.value === value),
    );
  }

  const openSettings = (): Promise<void> => open(SETTINGS_FILE, undefined, '{\n  "version": 1\n}\n');

  /** The host gets a copy of each change at once, so that neither a closed window nor a crash loses it. */
  function keepDraft(tab: Tab): void {
    const { file, text, base } = tab;
    const draft = text === tab.savedText ? undefined : { text, base };
    // The host's copy may be another window's.
    if (!draft && !drafts.get(file)) return;
    drafts.set(file, draft);
    const kept = bus.call('file.keepDraft', { file, text: draft?.text ?? null, base });
    // If the host is down, `syncWithDisk` sends it after the reconnection.
    if (bus.state === 'open') void actions.run({ id: 'keep draft', run: () => kept, repeatable: true });
    else kept.catch(() => undefined);
  }

  function edit(tab: Tab, text: string): void {
    if (text === tab.text) return;
    tab.text = text;
    if (text === tab.disk?.text) tab.base = tab.disk.hash;
    keepDraft(tab);
  }

  /** Fixes refer to the text that was checked, so one for older text is not applied. */
  function applyFix(tab: Tab, { edits, toUtf8 }: Fix): void {
    if (tab.checked?.text !== tab.text) return;
    const lastFirst = [...edits].sort((a, b) => b.offset - a.offset);
    edit(
      tab,
      lastFirst.reduce(
        (text, change) =>
          text.slice(0, change.offset) + change.text + text.slice(change.offset + change.length),
        tab.text,
      ),
    );
    if (!toUtf8) return;
    tab.toUtf8 = true;
    void actions.run({ id: `save ${tab.file}`, run: () => save(tab) });
  }

  function noteDisk(tab: Tab, disk: DiskFile | null): void {
    tab.disk = disk;
    if (disk) tab.savedText = disk.text;
  }

  /** A clean buffer follows the disk. A changed one keeps its text, and is then in conflict. */
  function applyDisk(tab: Tab, disk: DiskFile | null): void {
    const clean = !isDirty(tab);
    noteDisk(tab, disk);
    if (disk && (clean || disk.text === tab.text)) {
      tab.text = disk.text;
      tab.base = disk.hash;
    }
    if (!inConflict(tab)) tab.comparing = false;
  }

  /** `overwrite` says that the user has seen the version on disk, and wants their own. */
  async function save(tab: Tab, overwrite = false): Promise<boolean> {
    const base = overwrite ? (tab.disk?.hash ?? null) : tab.base;
    const { saved, disk } = await bus.call('file.save', {
      file: tab.file,
      text: tab.text,
      base,
      toUtf8: tab.toUtf8,
    });
    noteDisk(tab, disk);
    tab.comparing = !saved;
    if (saved) {
      tab.base = disk?.hash ?? null;
      tab.toUtf8 = false;
    }
    keepDraft(tab);
    return saved;
  }

  /** Undo brings the user's own text back. */
  function useDisk(tab: Tab): void {
    tab.comparing = false;
    if (tab.disk) edit(tab, tab.disk.text);
  }

  /** While the host drops a tab's draft, nothing may send that draft again. */
  const discarding = new Set<Tab>();

  async function discard(tab: Tab): Promise<void> {
    discarding.add(tab);
    try {
      await bus.call('file.keepDraft', { file: tab.file, text: null, base: null });
      drafts.set(tab.file, undefined);
      if (tabs.includes(tab)) tabs.splice(tabs.indexOf(tab), 1);
    } finally {
      discarding.delete(tab);
    }
  }

  function syncWithDisk(stale: Tab[]): void {
    async function sync(tab: Tab): Promise<void> {
      const { disk } = await bus.call('file.read', { file: tab.file });
      if (!tabs.includes(tab) || discarding.has(tab)) return;
      applyDisk(tab, disk);
      keepDraft(tab);
    }
    for (const tab of stale)
      void actions.run({ id: `read ${tab.file}`, run: () => sync(tab), repeatable: true });
  }

  bus.onChange(({ files }) => syncWithDisk(tabs.filter(({ file }) => files.includes(file))));
  watch(
    () => bus.state,
    (state) => state === 'open' && syncWithDisk([...tabs]),
  );

  /** Opens the tabs that were open, unless their files are gone, and every file with unsaved text. */
  async function restore(withDraft: string[]): Promise<void> {
    for (const file of new Set([...navigation.files, ...withDraft])) {
      if (withDraft.includes(file)) await actions.run({ id: `open ${file}`, run: () => load(file) });
      else await load(file).catch(() => undefined);
    }
  }

  watch(tabs, () => navigation.go({ files: tabs.map(({ file }) => file) }));

  let restored = false;
  watch(
    () => workspace.drafts,
    (stored) => {
      if (restored || !stored) return;
      restored = true;
      void restore([...stored, ...drafts.ids()]);
    },
    { immediate: true },
  );

  return {
    tabs,
    active,
    unsaved,
    rangeRequest,
    open,
    show,
    openAtMention,
    openSettings,
    edit,
    applyFix,
    save,
    useDisk,
    discard,
  };
});
