import { compareText } from '@common/collections';
import { defineStore } from 'pinia';
import { computed, ref, shallowReactive } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useWorkspace } from '../../state/workspace-store';
import { download } from '../../ui/file-transfer';
import { matchesAll } from '../../ui/text';
import { choiceOf, scenarioKey, useScenarios, type Listed } from './scenarios-store';

/** The words that a scenario is found by, besides its name and file. */
function keywordsOf({ state, flaky, outOfDate, tags }: Listed): string[] {
  return [
    state === 'idle' ? 'not run' : state,
    flaky ? 'flaky' : '',
    outOfDate ? 'out of date' : '',
    ...tags,
  ];
}

/** Which scenarios the list shows, and running and reporting several at once. */
export const useSuite = defineStore('suite', () => {
  const bus = useBus();
  const workspace = useWorkspace();
  const scenarios = useScenarios();
  const filter = ref('');
  const pressedTags = shallowReactive(new Set<string>());
  const ticked = shallowReactive(new Set<string>());

  const all = computed(() => scenarios.list.filter(({ finding }) => !finding));
  const tags = computed(() => [...new Set(all.value.flatMap((one) => one.tags))].sort(compareText));
  const shown = computed(() => {
    const wanted = tags.value.filter((tag) => pressedTags.has(tag));
    return all.value.filter(
      (one) =>
        (wanted.length === 0 || wanted.some((tag) => one.tags.includes(tag))) &&
        matchesAll([one.name, one.file, ...keywordsOf(one)].join(' '), filter.value),
    );
  });
  /** The shown scenarios that are ticked. If none is ticked, all the shown ones. */
  const selected = computed(() => {
    const some = shown.value.filter((one) => ticked.has(scenarioKey(one)));
    return some.length > 0 ? some : shown.value;
  });
  const failed = computed(() => shown.value.filter(({ state }) => state === 'failed'));

  function toggle(set: Set<string>, member: string): void {
    if (!set.delete(member)) set.add(member);
  }

  async function run(chosen: Listed[]): Promise<void> {
    await scenarios.saveOpenFiles(chosen.map(({ file }) => file));
    await bus.call('scenario.runAll', { scenarios: chosen.map(choiceOf) });
    if (chosen.some((one) => scenarioKey(one) === scenarios.key)) scenarios.follow();
  }

  async function saveReport(chosen: Pick<Listed, 'file' | 'row' | 'name'>[]): Promise<void> {
    const { html } = await bus.call('scenario.report', { scenarios: chosen.map(choiceOf) });
    await download(
      `${(chosen.length === 1 ? chosen[0] : workspace.info)?.name}.report.html`,
      [html],
      'text/html',
    );
  }

  return {
    all,
    filter,
    pressedTags,
    ticked,
    tags,
    shown,
    selected,
    failed,
    run,
    saveReport,
    toggleTag: (tag: string) => toggle(pressedTags, tag),
    toggleTick: (one: Listed) => toggle(ticked, scenarioKey(one)),
    stop: () => bus.call('scenario.stopAll', {}),
  };
});
