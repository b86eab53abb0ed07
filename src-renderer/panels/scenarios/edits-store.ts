import { listOf, truncate } from '@common/text/words';
import type { Params, Rewrite, ScenarioEdit } from '@protocol';
import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useScenarios } from './scenarios-store';
import { useUndo, type UndoDirection } from './use-undo';

type Acceptance = Params<'scenario.update'>['accept'];

const MOST_PLACES = 6;

/** The members and lines that have gained a wildcard, such as `minutes: ${any}`, each once. */
function loosenedIn(rewrites: Rewrite[]): string[] {
  const lines = rewrites.flatMap(({ before, after }) =>
    after.split('\n').filter((line) => !before.includes(line)),
  );
  const members = lines.flatMap((line) => line.match(/(?:\$\{[^{}]*\}|[^{}[\],])+/g) ?? []);
  const places = members
    .filter((member) => member.includes('${'))
    .map((member) => truncate(member.replace(/^[\s-]+|["']/g, '').trim(), 60));
  const shown = [...new Set(places)];
  return shown.length > MOST_PLACES
    ? [...shown.slice(0, MOST_PLACES), `and ${shown.length - MOST_PLACES} more`]
    : shown;
}

/** Changes to the chosen scenario. The host makes them in its YAML. */
export const useEdits = defineStore('scenario-edits', () => {
  const bus = useBus();
  const toasts = useToasts();
  const selection = useSelection();
  const scenarios = useScenarios();
  const history = useUndo(() => scenarios.choice?.file ?? '');
  /** The scenario that is being run to find what to rewrite. */
  const updating = ref<string | null>(null);
  let lastMove: Promise<unknown> = Promise.resolve();

  const allowed = computed(
    () =>
      scenarios.current !== null &&
      !['invalid', 'running'].includes(scenarios.current.state) &&
      !scenarios.isRecording &&
      scenarios.earlier === undefined &&
      updating.value !== scenarios.key,
  );

  /** `edition` is the one in which the user chose the step, which a dialog may have outlasted. */
  async function edit(change: ScenarioEdit, edition = scenarios.current?.edition): Promise<void> {
    const { choice } = scenarios;
    if (!choice) return;
    await scenarios.saveOpenFiles();
    const { rewrites, notes } = await bus.call('scenario.edit', { ...choice, edition, edit: change });
    history.note(choice.file, rewrites);
    if (change.kind === 'move' || change.kind === 'delete') selection.returnToNow();
    if (notes.length > 0) toasts.tell(notes.join('\n'), true);
    await scenarios.refresh();
  }

  /** Rewrites what the scenario expects, and then runs it to show how it stands. */
  async function update(accept: Acceptance): Promise<void> {
    const { choice, key } = scenarios;
    if (!choice) return;
    await scenarios.saveOpenFiles();
    updating.value = key;
    try {
      const { rewrites, notes, failure } = await bus.call('scenario.update', { ...choice, accept });
      history.note(choice.file, rewrites);
      const files = listOf([...new Set(rewrites.map(({ file }) => file))], 'and');
      const [changed, same] =
        accept === 'wildcards'
          ? [
              `What differs between runs is now a wildcard in ${files}. If one of these should never vary, that is a bug: undo this.`,
              'The replay needed no wildcards.',
            ]
          : [`Updated ${files}.`, 'Nothing was changed.'];
      const loosened = accept === 'wildcards' ? loosenedIn(rewrites) : [];
      const unchanged = failure ? [] : [same];
      const news = rewrites.length > 0 ? [changed, loosened.join(' · ')].filter(Boolean) : unchanged;
      if (news.length + notes.length > 0)
        toasts.tell([...news, ...notes].join('\n'), notes.length + loosened.length > 0);
      await bus.call('scenario.runAll', { scenarios: [choice] });
      if (scenarios.key === key) scenarios.follow();
    } finally {
      updating.value = null;
    }
  }

  /** A key that is held down asks again before the last one is done. */
  function move(direction: UndoDirection): Promise<void> {
    const done = lastMove.then(async () => {
      await scenarios.saveOpenFiles();
      await history.go(direction);
      await scenarios.refresh();
    });
    lastMove = done.catch(() => undefined);
    return done;
  }

  return { allowed, updating, can: history.can, edit, update, move };
});
