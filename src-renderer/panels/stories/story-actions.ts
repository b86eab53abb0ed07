import { plural } from '@common/text/words';
import type { StorySummary } from '@protocol';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import SearchPalette from '../../controls/SearchPalette.vue';
import { useComparison } from '../../state/comparison-store';
import { useDialogs } from '../../state/dialogs-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import type { MenuItem } from '../../ui/menu-item';
import { useTraces } from './traces';

const NEWEST_OFFERED = 3;

/** What can be done with a story. `record` offers to save it as a scenario. */
export function useStoryActions(record: (story: string) => void): (story: StorySummary) => MenuItem[] {
  const bus = useBus();
  const dialogs = useDialogs();
  const toasts = useToasts();
  const traces = useTraces();
  const stories = useStories();
  const comparison = useComparison();

  function comparingItems(id: string, events: number): MenuItem[] {
    const others = stories.list.filter((other) => other.id !== id && other.events > 0).reverse();
    const items = others.map((other) => ({
      label: `Compare with ${other.id}`,
      run: () => comparison.start(other.id, id),
    }));
    const more = {
      label: 'Compare with another story…',
      run: () => dialogs.show(SearchPalette, { commands: items, placeholder: 'Search stories…' }),
    };
    const trace = {
      label: 'Compare with a trace…',
      run: () => {
        // Until a story is chosen, the newest is shown, which the trace would be.
        stories.select(id);
        traces.pickTrace((opened) => comparison.start(opened, id));
      },
    };
    return [...items.slice(0, NEWEST_OFFERED), ...(items.length > NEWEST_OFFERED ? [more] : []), trace].map(
      (item, index) => ({ ...item, apart: index === 0, disabled: events === 0 }),
    );
  }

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
      label: 'Copy as Playwright test',
      disabled: events === 0,
      run: async () => toasts.copy((await bus.call('story.playwright', { story })).text, 'the test'),
    },
    ...comparingItems(story, events),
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
