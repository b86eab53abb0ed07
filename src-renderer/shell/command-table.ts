import { useBus } from '../bus/bus-store';
import { useComposer } from '../panels/composer/composer-store';
import { useSending } from '../panels/composer/sending-store';
import BreakpointsDialog from '../panels/debugging/BreakpointsDialog.vue';
import NewModuleDialog from '../panels/modules/NewModuleDialog.vue';
import RecordDialog from '../panels/scenarios/editing/RecordDialog.vue';
import { useScenarioCommands } from '../panels/scenarios/scenario-commands';
import { useStoryCommands } from '../panels/stories/story-commands';
import { useTimeline } from '../panels/timeline/timeline-store';
import type { Command, CommandTable } from '../state/commands-store';
import { useComposeRequest } from '../state/compose-request-store';
import { useDialogs } from '../state/dialogs-store';
import { useNavigation, type NavigationChange } from '../state/navigation-store';
import { useOpenFiles } from '../state/open-files-store';
import type { Layout } from '../state/saved-navigation';
import { useStories } from '../state/stories-store';
import { useWorkspace } from '../state/workspace-store';
import CommandPalette from './CommandPalette.vue';

/** All that buttons, menus, the palette and the keyboard can ask for, in the palette's order. */
export function useCommandTable(): () => CommandTable {
  const bus = useBus();
  const navigation = useNavigation();
  const dialogs = useDialogs();
  const workspace = useWorkspace();
  const stories = useStories();
  const timeline = useTimeline();
  const compose = useComposeRequest();
  const composer = useComposer();
  const sending = useSending();
  const openFiles = useOpenFiles();
  const storyCommands = useStoryCommands((story) => dialogs.show(RecordDialog, { story }));
  const scenarioCommands = useScenarioCommands();
  const desktop = window.storyscope;

  const view = (label: string, change: NavigationChange, key?: string): Command => ({
    label,
    key,
    run: () => navigation.go(change),
  });
  const layout = (label: string, chosen: Layout): Command =>
    view(label, { screen: navigation.screen === 'manifests' ? 'story' : navigation.screen, layout: chosen });
  const showsEditor = (): boolean =>
    navigation.screen === 'manifests' || (navigation.screen === 'scenarios' && navigation.editingScenario);

  return () => ({
    tour: {
      label: workspace.info?.tour?.title ?? '',
      disabled: !workspace.info?.tour,
      run: stories.playTour,
    },
    compose: { label: 'Compose an intent', key: 'i', run: compose.reveal },
    send: {
      label: 'Send the composed intent',
      key: 'Enter',
      // A module may hold its answer for long, and intents that overlap are worth trying.
      repeatable: true,
      disabled: navigation.screen !== 'story' || !composer.request,
      run: sending.send,
    },
    'focus-timeline': { label: 'Go to the timeline', key: 'j', run: timeline.reveal },
    'new-module': { label: 'New module…', run: () => dialogs.show(NewModuleDialog) },
    ...storyCommands(),
    save: {
      id: `save ${openFiles.active?.file}`,
      label: 'Save the file',
      key: 's',
      disabled: !openFiles.active || !showsEditor(),
      run: () => openFiles.active && openFiles.save(openFiles.active),
    },
    'show-story': view('View: Story', { screen: 'story' }, '1'),
    'show-manifests': view('View: Manifests', { screen: 'manifests' }, '2'),
    'show-scenarios': view('View: Scenarios', { screen: 'scenarios' }, '3'),
    ...scenarioCommands(),
    'show-timeline': layout('Show the timeline', 'timeline'),
    'show-stage': layout('Show the Stage', 'stage'),
    'show-both': layout('Show the Stage and the timeline', 'both'),
    breakpoints: { label: 'Intent breakpoints…', run: () => dialogs.show(BreakpointsDialog) },
    'stub-unrunnable': {
      label: `${workspace.info?.stubUnrunnable ? 'Stop stubbing' : 'Stub'} the modules that cannot run`,
      run: () => bus.call('workspace.stubUnrunnable', { enabled: !workspace.info?.stubUnrunnable }),
    },
    secrets: {
      label: `${bus.showsSecrets ? 'Hide' : 'Show'} secrets`,
      disabled: !workspace.info?.secrets.length,
      run: () => bus.showSecrets(!bus.showsSecrets),
    },
    'show-logs': view('Show logs', { drawer: 'logs' }),
    'show-problems': view('Show problems', { drawer: 'problems' }),
    settings: {
      label: 'Open workspace settings',
      hint: 'storyscope.json',
      key: ',',
      run: openFiles.openSettings,
    },
    'open-folder': { label: 'Open folder…', disabled: !desktop, run: () => desktop?.openFolder(null) },
    'open-example': {
      label: 'Open the example workspace',
      disabled: !desktop,
      run: () => desktop?.openExample(),
    },
    palette: { label: 'Command palette', key: 'k', run: () => dialogs.show(CommandPalette) },
  });
}
