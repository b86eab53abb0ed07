import { plural } from '@common/words';
import type { StorySummary } from '@protocol';
import { useBus } from '../../bus/bus-store';
import { useDialogs } from '../../state/dialogs-store';
import { useToasts } from '../../state/toasts-store';
import type { MenuItem } from '../../ui/menu-item';
import ModalDialog from '../../ui/ModalDialog.vue';
import { useTraces } from './traces';

/** What can be done with a story. `record` offers to save it as a scenario. */
export function useStoryActions(record: (story: string) => void): (story: StorySummary) => MenuItem[] {
  const bus = useBus();
  const dialogs = useDialogs();
  const toasts = useToasts();
  const traces = useTraces();

  return ({ id: story, live, events, readOnly }) => [
    { label: 'Stop story', disabled: live === 0, run: () => bus.call('story.stop', { story }) },
    {
      label: 'Resume story',
      disabled: events === 0 || readOnly,
      run: () => bus.call('story.resume', { story }),
    },
    {
      label: 'Save as scenario…',
      apart: true,
      disabled: events === 0,
      run: () => record(story),
    },
    { label: 'Export trace…', disabled: events === 0, run: () => traces.exportTrace(story) },
    {
      label: 'Copy as Mermaid',
      disabled: events === 0,
      run: async () => toasts.copy((await bus.call('story.mermaid', { story })).text, 'the diagram'),
    },
    {
      label: 'Delete story…',
      apart: true,
      run: () =>
        dialogs.show(ModalDialog, {
          title: `Delete “${story}”?`,
          description: `This stops its modules, and deletes its ${plural(events, 'event')} and its logs for good.`,
          action: 'Delete',
          danger: true,
          submit: () => bus.call('story.delete', { story }),
        }),
    },
  ];
}
