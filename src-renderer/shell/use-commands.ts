import { computed, type ComputedRef } from 'vue';
import { useBus } from '../bus/bus-store';
import { useComposer } from '../panels/composer/composer-store';
import { useSending } from '../panels/composer/sending-store';
import BreakpointsDialog from '../panels/debugging/BreakpointsDialog.vue';
import NewModuleDialog from '../panels/modules/NewModuleDialog.vue';
import RecordDialog from '../panels/scenarios/RecordDialog.vue';
import { useScenarios, type Listed } from '../panels/scenarios/scenarios-store';
import { useSuite } from '../panels/scenarios/suite-store';
import FreeSpaceDialog from '../panels/stories/FreeSpaceDialog.vue';
import NewStoryDialog from '../panels/stories/NewStoryDialog.vue';
import { useStoryActions } from '../panels/stories/story-actions';
import { useTraces } from '../panels/stories/traces';
import { useTimeline } from '../panels/timeline/timeline-store';
import { useComposeRequest } from '../state/compose-request-store';
import { useDialogs } from '../state/dialogs-store';
import { useNavigation } from '../state/navigation-store';
import { useOpenFiles } from '../state/open-files-store';
import { useStories } from '../state/stories-store';
import { useWorkspace } from '../state/workspace-store';
import type { Command } from './command';
import CommandPalette from './CommandPalette.vue';

/** Everything that the palette, the keyboard and the native menu can ask for. */
export function useCommands(): ComputedRef<Command[]> {
  const bus = useBus();
  const navigation = useNavigation();
  const dialogs = useDialogs();
  const workspace = useWorkspace();
  const stories = useStories();
  const storyActions = useStoryActions((story) => dialogs.show(RecordDialog, { story }));
  const timeline = useTimeline();
  const compose = useComposeRequest();
  const composer = useComposer();
  const sending = useSending();
  const openFiles = useOpenFiles();
  const scenarios = useScenarios();
  const suite = useSuite();
  const traces = useTraces();
  const desktop = window.storyscope;

  function runSuite(chosen: Listed[]): Promise<void> {
    navigation.go({ screen: 'scenarios' });
    return suite.run(chosen);
  }

  const commands = computed((): Command[] => [
    ...(workspace.info?.tour ? [{ label: workspace.info.tour.title, run: stories.playTour }] : []),
    { label: 'Compose an intent', key: 'i', run: compose.reveal },
    {
      label: 'Send the composed intent',
      key: 'Enter',
      disabled: navigation.screen !== 'story' || !composer.request,
      run: sending.send,
    },
    { label: 'Go to the timeline', key: 'j', run: timeline.reveal },
    { id: 'new-story', label: 'New story…', run: () => dialogs.show(NewStoryDialog) },
    { id: 'new-module', label: 'New module…', run: () => dialogs.show(NewModuleDialog) },
    ...(stories.current ? storyActions(stories.current) : []),
    {
      id: 'save',
      label: 'Save the file',
      key: 's',
      disabled:
        !openFiles.active ||
        !(
          navigation.screen === 'manifests' ||
          (navigation.screen === 'scenarios' && navigation.editingScenario)
        ),
      run: () => openFiles.active && openFiles.save(openFiles.active),
    },
    {
      id: 'show-story',
      label: 'View: Story',
      key: '1',
      run: () => navigation.go({ screen: 'story' }),
    },
    {
      id: 'show-manifests',
      label: 'View: Manifests',
      key: '2',
      run: () => navigation.go({ screen: 'manifests' }),
    },
    {
      id: 'show-scenarios',
      label: 'View: Scenarios',
      key: '3',
      run: () => navigation.go({ screen: 'scenarios' }),
    },
    {
      label: 'Run the scenario',
      key: 'Enter',
      disabled: navigation.screen !== 'scenarios' || scenarios.choice === null || scenarios.isRecording,
      run: () => scenarios.run(),
    },
    {
      label: 'Run all scenarios',
      disabled: scenarios.list.length === 0,
      run: () => runSuite(scenarios.list),
    },
    {
      label: 'Run the failed scenarios',
      disabled: suite.failed.length === 0,
      run: () => runSuite(suite.failed),
    },
    { label: 'Open a trace…', run: traces.openTrace },
    { label: 'Free up space…', run: () => dialogs.show(FreeSpaceDialog) },
    ...(['timeline', 'stage', 'both'] as const).map((layout) => ({
      label: {
        timeline: 'Show the timeline',
        stage: 'Show the Stage',
        both: 'Show the Stage and the timeline',
      }[layout],
      run: () => navigation.go({ layout }),
    })),
    { label: 'Intent breakpoints…', run: () => dialogs.show(BreakpointsDialog) },
    {
      label: `${workspace.info?.stubUnrunnable ? 'Stop stubbing' : 'Stub'} the modules that cannot run`,
      run: () => bus.call('workspace.stubUnrunnable', { enabled: !workspace.info?.stubUnrunnable }),
    },
    {
      label: 'Show logs',
      run: () => navigation.go({ drawer: 'logs' }),
    },
    {
      label: 'Show problems',
      run: () => navigation.go({ drawer: 'problems' }),
    },
    { label: 'Open workspace settings', hint: 'storyscope.json', key: ',', run: openFiles.openSettings },
    ...(desktop
      ? [
          { label: 'Open folder…', run: () => desktop.openFolder(null) },
          { label: 'Open the example workspace', run: desktop.openExample },
        ]
      : []),
    {
      id: 'palette',
      label: 'Command palette',
      key: 'k',
      run: () => dialogs.show(CommandPalette, { commands: commands.value }),
    },
  ]);
  return commands;
}
