import { plural } from '@common/text/words';
import { useBus } from '../../bus/bus-store';
import ModalDialog from '../../controls/ModalDialog.vue';
import SearchPalette from '../../controls/SearchPalette.vue';
import type { CommandTable, StoryCommandName, Command } from '../../state/commands-store';
import { useComparison } from '../../state/comparison-store';
import { useDialogs } from '../../state/dialogs-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import FreeSpaceDialog from './FreeSpaceDialog.vue';
import NewStoryDialog from './NewStoryDialog.vue';
import { useTraces } from './traces';

const NEWEST_OFFERED = 3;

/** The part of the table of commands that is about stories. `record` offers to save one as a scenario. */
export function useStoryCommands(
  record: (story: string) => void,
): () => CommandTable<StoryCommandName | 'new-story'> {
  const bus = useBus();
  const dialogs = useDialogs();
  const toasts = useToasts();
  const traces = useTraces();
  const stories = useStories();
  const workspace = useWorkspace();
  const comparison = useComparison();

  function comparisonsOf(id: string): Command[] {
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
    return [...items.slice(0, NEWEST_OFFERED), ...(items.length > NEWEST_OFFERED ? [more] : []), trace];
  }

  return () => {
    const {
      id: story = '',
      live = 0,
      events = 0,
      readOnly,
      ofAgents,
      instances = [],
    } = stories.current ?? {};
    const needsEvents = { menu: 'story', disabled: events === 0 } as const;
    return {
      'new-story': { label: 'New story…', run: () => dialogs.show(NewStoryDialog) },
      'stop-story': {
        id: `stop ${story}`,
        label: 'Stop story',
        menu: 'story',
        disabled: live === 0,
        run: () => bus.call('story.stop', { story }),
      },
      'resume-story': {
        id: `resume ${story}`,
        label: 'Resume story',
        menu: 'story',
        disabled:
          readOnly ||
          instances.every(
            ({ removed, agent, state }) =>
              removed || (agent && !ofAgents) || state === 'running' || state === 'starting',
          ),
        run: () => bus.call('story.resume', { story }),
      },
      record: {
        ...needsEvents,
        disabled: events === 0 || ofAgents,
        label: 'Save as scenario…',
        apart: true,
        run: () => record(story),
      },
      'export-trace': { ...needsEvents, label: 'Export trace…', run: () => traces.exportTrace(story) },
      'copy-mermaid': {
        ...needsEvents,
        label: 'Copy as Mermaid',
        run: async () => toasts.copy((await bus.call('story.mermaid', { story })).text, 'the diagram'),
      },
      'copy-test': {
        ...needsEvents,
        label: 'Copy as Playwright test',
        run: async () => toasts.copy((await bus.call('story.playwright', { story })).text, 'the test'),
      },
      ...Object.fromEntries(
        comparisonsOf(story).map((item, index) => [
          item.label,
          { ...item, ...needsEvents, apart: index === 0 },
        ]),
      ),
      'delete-story': {
        label: 'Delete story…',
        menu: 'story',
        apart: true,
        disabled: !stories.current || ofAgents,
        run: () =>
          dialogs.show(ModalDialog, {
            title: `Delete “${story}”?`,
            description: `This stops its modules, and deletes its ${plural(events, 'event')} and its logs for good.`,
            action: 'Delete',
            danger: true,
            submit: () => bus.call('story.delete', { story }),
          }),
      },
      'show-agents': {
        label: "Show the agents' links and logs",
        disabled: !workspace.entries.some(({ module }) => module?.agent),
        run: stories.showAgents,
      },
      'reset-profile': {
        label: "Reset the console's profile…",
        run: () =>
          dialogs.show(ModalDialog, {
            title: "Reset the console's profile?",
            description:
              "This stops its stories, and deletes its agents' links, its data folder and its pages' storage for good. Stubs that you switched on are removed. The stories and their timelines stay.",
            action: 'Reset',
            danger: true,
            submit: () => bus.call('profile.reset', {}),
          }),
      },
      'open-trace': { label: 'Open a trace…', run: () => traces.pickTrace(stories.show) },
      'free-space': { label: 'Free up space…', run: () => dialogs.show(FreeSpaceDialog) },
    };
  };
}
