import type { StorySummary } from '@protocol';
import { useBus } from '../bus/bus-store';
import { useShell } from '../shell/shell-store';
import { count } from '../ui/format';
import type { MenuItem } from '../ui/menu';
import ModalDialog from '../ui/ModalDialog.vue';

/** What can be done with a story. */
export function useStoryActions(): (story: StorySummary) => MenuItem[] {
  const bus = useBus();
  const shell = useShell();

  return ({ id: story, live, events }) => [
    { label: 'Stop story', disabled: live === 0, run: () => bus.call('story.stop', { story }) },
    { label: 'Resume story', disabled: events === 0, run: () => bus.call('story.resume', { story }) },
    {
      label: 'Delete story…',
      apart: true,
      run: () =>
        shell.showDialog(ModalDialog, {
          title: `Delete “${story}”?`,
          description: `This stops its modules, and deletes its ${count(events, 'event')} and its logs for good.`,
          action: 'Delete',
          danger: true,
          submit: () => bus.call('story.delete', { story }),
        }),
    },
  ];
}
