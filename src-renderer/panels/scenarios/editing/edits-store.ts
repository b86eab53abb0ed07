import { listOf, truncate } from '@common/text/words';
import type { Params, Result, ScenarioEdit } from '@protocol';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useBus } from '../../../bus/bus-store';
import { useActions } from '../../../state/actions-store';
import { useSelection } from '../../../state/selection-store';
import { useToasts } from '../../../state/toasts-store';
import { useScenarios } from '../scenarios-store';
import { alsoChanges } from './step-words';
import { useUndo, type UndoDirection } from './use-undo';

type Acceptance = Params<'scenario.update'>['accept'];

type Update = Result<'scenario.update'>;

const MOST_PLACES = 6;
/** Other edits say in their dialogs which scenarios they change. */
const WITHOUT_DIALOG: ScenarioEdit['kind'][] = ['unexpect', 'move', 'delete', 'recorded'];
const NOT_ACCEPTED = 'Nothing was changed, since this cannot be accepted. Fix the module, or edit the step.';

/** Such as `minutes: ${any} · text: Order ${any}`, each once. */
function describeLoosened(loosened: Update['loosened']): string {
  const places = new Set(
    loosened.map(({ path, text }) => {
      const key = path.at(-1);
      return truncate(typeof key === 'string' ? `${key}: ${text}` : text, 60);
    }),
  );
  const more = places.size > MOST_PLACES ? [`and ${places.size - MOST_PLACES} more`] : [];
  return [...[...places].slice(0, MOST_PLACES), ...more].join(' · ');
}

function describeUpdate(accept: Acceptance, { rewrites, loosened, failure, notes }: Update): string {
  const files = listOf([...new Set(rewrites.map(({ file }) => file))], 'and');
  if (rewrites.length === 0 && failure) return accept === 'wildcards' || notes.length > 0 ? '' : NOT_ACCEPTED;
  if (accept !== 'wildcards') return rewrites.length > 0 ? `Updated ${files}.` : 'Nothing was changed.';
  if (rewrites.length === 0) return 'The replay needed no wildcards.';
  return `What differs between runs is now a wildcard in ${files}. If one of these should never vary, that is a bug: undo this.\n${describeLoosened(loosened)}`;
}

/** Changes to the chosen scenario. The host makes them in its YAML. */
export const useEdits = defineStore('scenario-edits', () => {
  const bus = useBus();
  const actions = useActions();
  const toasts = useToasts();
  const selection = useSelection();
  const scenarios = useScenarios();
  const history = useUndo(() => scenarios.choice?.file ?? '');
  const updateId = computed(() => `update ${scenarios.key}`);
  /** The scenario is being run to find what to rewrite. */
  const isUpdating = computed(() => actions.isBusy(updateId.value));
  let lastMove: Promise<unknown> = Promise.resolve();

  const allowed = computed(
    () =>
      scenarios.current !== null &&
      !['invalid', 'running'].includes(scenarios.current.state) &&
      !scenarios.isRecording &&
      scenarios.earlier === undefined &&
      !isUpdating.value,
  );

  const describeSharing = (run: typeof scenarios.current, rewrites: Update['rewrites']): string[] =>
    [...new Set(rewrites.map(({ file }) => alsoChanges(run, file)))].filter(Boolean);

  /** `edition` is the version of the file in which the user chose the step. It may change while a dialog is open. */
  async function edit(change: ScenarioEdit, edition = scenarios.current?.edition): Promise<void> {
    const { choice, current } = scenarios;
    if (!choice) return;
    await scenarios.saveOpenFiles();
    const { rewrites, notes } = await bus.call('scenario.edit', { ...choice, edition, edit: change });
    history.note(choice.file, rewrites);
    if (change.kind === 'move' || change.kind === 'delete') selection.returnToNow();
    if (WITHOUT_DIALOG.includes(change.kind)) notes.push(...describeSharing(current, rewrites));
    if (notes.length > 0) toasts.tell(notes.join('\n'), true);
    await scenarios.refresh();
  }

  /** Rewrites what the scenario expects, and then runs it again. */
  async function runUpdate(accept: Acceptance): Promise<void> {
    const { choice, key, current } = scenarios;
    if (!choice) return;
    await scenarios.saveOpenFiles();

    const result = await bus.call('scenario.update', { ...choice, accept });
    const { rewrites, notes, loosened } = result;
    history.note(choice.file, rewrites);
    const remarks = [...notes, ...describeSharing(current, rewrites)];
    const message = [describeUpdate(accept, result), ...remarks].join('\n').trim();
    if (message) toasts.tell(message, remarks.length + loosened.length > 0);
    await bus.call('scenario.runAll', { scenarios: [choice] });
    if (scenarios.key === key) scenarios.follow();
  }

  const update = (accept: Acceptance): Promise<void> =>
    actions.run({ id: updateId.value, run: () => runUpdate(accept) });

  /** Undoes or redoes. Calls are queued, since a key that is held down repeats before the last one is done. */
  function move(direction: UndoDirection): Promise<void> {
    const done = lastMove.then(async () => {
      await scenarios.saveOpenFiles();
      await history.go(direction);
      await scenarios.refresh();
    });
    lastMove = done.catch(() => undefined);
    return done;
  }

  return { allowed, isUpdating, can: history.can, edit, update, move };
});
