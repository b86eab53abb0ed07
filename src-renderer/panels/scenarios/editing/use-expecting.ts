import { onScopeDispose, watchEffect } from 'vue';
import { useDialogs } from '../../../state/dialogs-store';
import { usePicking, type Picked } from '../../../state/picking-store';
import { useSelection } from '../../../state/selection-store';
import { useScenarios } from '../scenarios-store';
import { useEdits } from './edits-store';
import ExpectTextDialog from './ExpectTextDialog.vue';
import ExpectValueDialog from './ExpectValueDialog.vue';

/** For as long as its component is shown, a text or value that is clicked in a run is offered as an expectation. */
export function useExpecting(): void {
  const dialogs = useDialogs();
  const picking = usePicking();
  const selection = useSelection();
  const scenarios = useScenarios();
  const edits = useEdits();

  /** The last step that began at or before an event. */
  function stepAt(event: number): number {
    const begun = scenarios.current?.steps.map(({ seq }) => seq !== null && seq <= event) ?? [];
    return Math.max(0, begun.lastIndexOf(true));
  }

  function offer(picked: Picked): void {
    const step =
      picked.kind === 'value'
        ? stepAt(picked.seq)
        : (selection.current?.step ?? stepAt(selection.at ?? Infinity));
    if (picked.kind === 'text')
      dialogs.show(ExpectTextDialog, { step, lane: picked.lane, line: picked.text });
    else dialogs.show(ExpectValueDialog, { step, picked });
  }

  watchEffect(() => {
    picking.take = scenarios.showsRun && edits.allowed ? offer : null;
  });
  onScopeDispose(() => {
    picking.take = null;
  });
}
