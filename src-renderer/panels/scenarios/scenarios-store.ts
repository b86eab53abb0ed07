import type { Params, Verdict } from '@protocol';
import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { isDirty } from '../../state/file-tab';
import { useNavigation } from '../../state/navigation-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { download } from '../../ui/file-transfer';
import { useRemembered } from '../../ui/use-remembered';
import { useCheckNote } from './use-check-note';

export const useScenarios = defineStore('scenarios', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const stories = useStories();
  const selection = useSelection();
  const openFiles = useOpenFiles();
  const chosen = useRemembered<string>('scenario', '');

  const listing = useQuery(
    'scenario.list',
    () => ({}),
    (changes) => changes.workspace || changes.scenarios.length > 0,
  ).data;
  const list = computed(() => listing.value?.scenarios ?? []);
  const file = computed(
    () => (list.value.find((scenario) => scenario.file === chosen.value) ?? list.value[0])?.file ?? null,
  );
  const report = useQuery(
    'scenario.get',
    () => (file.value === null ? null : { file: file.value }),
    (changes) => changes.workspace || changes.scenarios.includes(file.value ?? ''),
  ).data;
  const current = computed(() => (report.value?.file === file.value ? report.value : null));
  const note = useCheckNote(current, list);

  /** Whether the current story is the one that this scenario's latest run made. */
  const showsRun = computed(() => stories.id !== null && current.value?.story === stories.id);

  watch(
    [() => current.value?.story, () => navigation.screen],
    ([story, screen]) => story && screen === 'scenarios' && stories.select(story),
  );

  async function show(scenario: string): Promise<void> {
    [chosen.value, navigation.screen, navigation.side] = [scenario, 'scenarios', 'compose'];
    if (navigation.editingScenario) await openFiles.open(scenario);
  }

  async function edit(line?: number): Promise<void> {
    if (file.value !== null)
      await openFiles.open(file.value, line ? { line, column: 1, endLine: line, endColumn: 1 } : undefined);
  }

  /** What runs is the file on disk, so unsaved text is saved first. */
  async function run(options: Omit<Params<'scenario.run'>, 'file'> = {}): Promise<void> {
    const tab = openFiles.tabs.find((open) => open.file === file.value);
    if (file.value === null || (tab && isDirty(tab) && !(await openFiles.save(tab)))) return;
    await bus.call('scenario.run', { file: file.value, ...options });
    navigation.editingScenario = false;
    selection.returnToNow();
  }

  function step(): Promise<void> {
    const { state, steps = [] } = current.value ?? {};
    return run({
      through: state === 'paused' ? steps.findIndex((one) => one.state === 'pending') : 0,
      restart: state !== 'paused',
    });
  }

  const stop = (): Promise<unknown> => bus.call('scenario.stop', { file: file.value ?? '' });
  const answer = (verdict: Verdict): Promise<unknown> =>
    bus.call('scenario.answer', { file: file.value ?? '', verdict, note: note.value });

  async function saveReport(): Promise<void> {
    const { html } = await bus.call('scenario.report', { file: file.value ?? '' });
    download(`${current.value?.name}.report.html`, [html], 'text/html');
  }

  return { list, file, current, note, showsRun, show, edit, run, step, stop, answer, saveReport };
});
