import { plural } from '@common/text/words';
import PromptDialog from '../../controls/PromptDialog.vue';
import type { Command, CommandTable, ScenarioCommandName } from '../../state/commands-store';
import { useDialogs } from '../../state/dialogs-store';
import { useNavigation } from '../../state/navigation-store';
import { useEdits } from './editing/edits-store';
import { useScenarios, type Listed } from './scenarios-store';
import { useSuite } from './suite-store';

/** The part of the table of commands that is about the suite and the chosen scenario. */
export function useScenarioCommands(): () => CommandTable<ScenarioCommandName | 'new-scenario'> {
  const dialogs = useDialogs();
  const navigation = useNavigation();
  const scenarios = useScenarios();
  const suite = useSuite();
  const edits = useEdits();

  const askForName = (): void =>
    dialogs.show(PromptDialog, {
      title: 'New scenario',
      description:
        'This starts one to write by hand. It is quicker to play a story, and save that as a scenario.',
      action: 'Create',
      label: 'Scenario name',
      placeholder: 'What it shows',
      save: scenarios.create,
    });

  function askForTags(): void {
    const { tags, edition } = scenarios.current ?? {};
    dialogs.show(PromptDialog, {
      title: 'Tags',
      description: 'Words to select this scenario by, here and with “storyscope test --tag”.',
      action: 'Save',
      label: 'Tags',
      placeholder: 'smoke checkout',
      initial: tags?.join(' '),
      optional: true,
      save: (text: string) =>
        edits.edit({ kind: 'tags', tags: [...new Set(text.match(/[^\s,@]+/g))] }, edition),
    });
  }

  const running = (label: string, chosen: Listed[]): Command => ({
    label,
    disabled: chosen.length === 0 || scenarios.progress !== null,
    run() {
      navigation.go({ screen: 'scenarios' });
      return suite.run(chosen);
    },
  });

  return () => {
    const { current } = scenarios;
    const isShown = navigation.screen === 'scenarios' && scenarios.choice !== null;
    const isWholeSuite = suite.selected.length === suite.all.length;
    const editing = (label: string, run: () => unknown, isPossible = true): Command => ({
      label,
      menu: 'scenario',
      disabled: !isShown || !edits.allowed || !isPossible,
      run,
    });
    const updating = (label: string, accept: 'all' | 'wildcards'): Command => ({
      ...editing(label, () => edits.update(accept), current?.canAccept),
      id: `${accept} ${scenarios.key}`,
      hint: 'runs it',
    });
    return {
      'run-scenario': {
        label: 'Run the scenario',
        key: 'Enter',
        disabled: !isShown || scenarios.isBusy || scenarios.isRecording || edits.isUpdating,
        run: scenarios.run,
      },
      'run-suite': running(
        isWholeSuite ? 'Run all scenarios' : `Run the ${plural(suite.selected.length, 'selected scenario')}`,
        suite.selected,
      ),
      'run-failed': running('Run the failed scenarios', suite.failed),
      'new-scenario': { label: 'New scenario…', run: askForName },
      'save-report': {
        label: 'Save the report',
        menu: 'scenario',
        disabled: !isShown || !scenarios.hasEnded || scenarios.earlier !== undefined,
        run: () => current && suite.saveReport([current]),
      },
      undo: { ...editing('Undo', () => edits.move('undo'), edits.can.undo), apart: true, repeatable: true },
      redo: { ...editing('Redo', () => edits.move('redo'), edits.can.redo), repeatable: true },
      tags: editing('Edit tags…', askForTags),
      'record-at-end': { ...editing('Record more at the end', scenarios.record), apart: true },
      'record-at-start': editing('Record more at the start', () => scenarios.record(-1)),
      accept: { ...updating('Accept every change', 'all'), apart: true },
      wildcards: updating('Turn what differs into wildcards', 'wildcards'),
    };
  };
}
