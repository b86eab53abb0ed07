import type { Params, Result } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { isDirty } from '../../state/file-tab';
import { useNavigation } from '../../state/navigation-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';

export type Listed = Result<'scenario.list'>['scenarios'][number];
/** A scenario, or one row of its data. */
export type Choice = Pick<Listed, 'file' | 'row'>;

export const choiceOf = ({ file, row }: Choice): Choice => ({ file, row });
export const scenarioKey = ({ file, row }: Choice): string => JSON.stringify([file, row]);

/** The workspace's scenarios, and the one that is chosen, with its run. */
export const useScenarios = defineStore('scenarios', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const stories = useStories();
  const selection = useSelection();
  const openFiles = useOpenFiles();
  /** The run from the history that is shown instead of the latest. */
  const earlier = ref<number>();
  /** The scenario that has just been recorded, with the recorder's notes. */
  const recorded = ref<{ file: string; notes: string[] } | null>(null);

  const listing = useQuery(
    'scenario.list',
    {},
    (changes) => changes.workspace || changes.scenarios.length > 0,
  );
  const list = computed(() => listing.data.value?.scenarios ?? []);
  const progress = computed(() => listing.data.value?.suite ?? null);
  const choice = computed(() => {
    const rows = list.value.filter(({ file }) => file === navigation.scenario);
    const found = rows.find(({ row }) => String(row) === navigation.scenarioRow) ?? rows[0] ?? list.value[0];
    return found ? choiceOf(found) : null;
  });
  const key = computed(() => choice.value && scenarioKey(choice.value));
  const report = useQuery(
    'scenario.get',
    () => choice.value && { ...choice.value, run: earlier.value },
    (changes) => changes.workspace || changes.scenarios.includes(choice.value?.file ?? ''),
  );
  const current = computed(() =>
    report.data.value && scenarioKey(report.data.value) === key.value ? report.data.value : null,
  );
  const isBusy = computed(() => current.value?.state === 'running' || current.value?.state === 'waiting');
  const hasEnded = computed(() => ['passed', 'failed', 'stopped'].includes(current.value?.state ?? ''));
  const isRecording = computed(() => typeof current.value?.recordingAfter === 'number');
  /** Whether the current story is the one that this scenario's run made. */
  const showsRun = computed(() => stories.id !== null && current.value?.story === stories.id);

  // Newer runs may push the earlier one out of the history.
  watch(
    [key, report.error],
    () => {
      earlier.value = undefined;
    },
    { flush: 'sync' },
  );
  watch(
    [() => current.value?.story, () => navigation.screen],
    ([story, screen]) => story && screen === 'scenarios' && stories.select(story),
  );

  async function show({ file, row = null }: Pick<Choice, 'file'> & Partial<Choice>): Promise<void> {
    navigation.go({ screen: 'scenarios', side: 'compose', scenario: file, scenarioRow: String(row) });
    if (navigation.editingScenario) await openFiles.open(file);
  }

  async function create(name: string): Promise<void> {
    const { file } = await bus.call('scenario.create', { name });
    await show({ file });
    await openFiles.open(file);
  }

  async function openFile(file = choice.value?.file, line?: number): Promise<void> {
    if (file !== undefined) await openFiles.open(file, line ? { line, column: 1 } : undefined);
  }

  /** The host runs and edits the files on disk, so they are saved first, with every open file of shared steps. */
  async function saveOpenFiles(files = [choice.value?.file]): Promise<void> {
    const used = new Set([...files, ...(current.value?.steps.map(({ file }) => file) ?? [])]);
    for (const tab of openFiles.tabs.filter(({ file }) => used.has(file) || /\.steps\.ya?ml$/.test(file))) {
      if (!isDirty(tab) || (await openFiles.save(tab))) continue;
      await openFiles.open(tab.file);
      throw new StoryscopeError(
        'FILE_ERROR',
        `${tab.file} has changed both here and on disk. Choose which to keep.`,
      );
    }
  }

  /** Has the window follow a run that has just begun. */
  function follow(): void {
    navigation.go({ editingScenario: false });
    earlier.value = undefined;
    recorded.value = null;
    selection.returnToNow();
  }

  async function run(options: Omit<Params<'scenario.run'>, keyof Choice> = {}): Promise<void> {
    await saveOpenFiles();
    if (choice.value) await bus.call('scenario.run', { ...choice.value, ...options });
    follow();
  }

  function step(): Promise<void> {
    const { state, steps = [] } = current.value ?? {};
    const next = steps.findIndex(({ until }) => until === null);
    return run(state === 'paused' && next >= 0 ? { through: next } : { through: 0, restart: true });
  }

  async function stop(): Promise<void> {
    if (choice.value) await bus.call('scenario.stop', choice.value);
  }

  /** Shows the Stage and the timeline as a step left them. Returns false if there is no such moment. */
  function lookBack(index: number): boolean {
    const { seq, until } = current.value?.steps[index] ?? {};
    if (!until || !showsRun.value) return false;
    navigation.go({ editingScenario: false });
    selection.jumpTo(Math.min(seq ?? until, until), until, index);
    return true;
  }

  return {
    list,
    progress,
    choice,
    key,
    current,
    earlier,
    recorded,
    isBusy,
    hasEnded,
    isRecording,
    showsRun,
    refresh: report.refresh,
    show,
    create,
    openFile,
    saveOpenFiles,
    follow,
    run,
    record: (through?: number) => run({ through, record: true }),
    step,
    stop,
    lookBack,
  };
});
