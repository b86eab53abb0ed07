import PromptDialog from '../../controls/PromptDialog.vue';
import { useDialogs } from '../../state/dialogs-store';
import type { MenuItem } from '../../ui/menu-item';
import { useEdits } from './edits-store';
import ExpectTextDialog from './ExpectTextDialog.vue';
import { useScenarios } from './scenarios-store';
import { afterStep } from './step-words';
import { useSuite } from './suite-store';

export interface ScenarioActions {
  forScenario(): MenuItem[];
  forStep(index: number): MenuItem[];
}

/** The menus of the chosen scenario and of its steps. */
export function useScenarioActions(): ScenarioActions {
  const dialogs = useDialogs();
  const scenarios = useScenarios();
  const suite = useSuite();
  const edits = useEdits();
  const editing = (items: MenuItem[]): MenuItem[] =>
    items.map((item) => ({ ...item, disabled: item.disabled || !edits.allowed }));
  const record = (through?: number): Promise<void> => scenarios.run({ through, record: true });

  function forScenario(): MenuItem[] {
    const run = scenarios.current;
    if (!run) return [];
    const { tags, edition, state } = run;
    const askForTags = (): void =>
      dialogs.show(PromptDialog, {
        title: 'Tags',
        description: 'Words to select this scenario by, here and with “storyscope test --tag”.',
        action: 'Save',
        label: 'Tags',
        placeholder: 'smoke checkout',
        initial: tags.join(' '),
        optional: true,
        save: (text: string) =>
          edits.edit({ kind: 'tags', tags: [...new Set(text.match(/[^\s,@]+/g))] }, edition),
      });
    const report = {
      label: 'Save the report',
      disabled: !['passed', 'failed', 'stopped'].includes(state) || scenarios.earlier !== undefined,
      run: () => suite.saveReport([run]),
    };
    return [
      report,
      ...editing([
        { label: 'Undo', apart: true, disabled: !edits.can.undo, run: () => edits.move('undo') },
        { label: 'Redo', disabled: !edits.can.redo, run: () => edits.move('redo') },
        { label: 'Edit tags…', run: askForTags },
        { label: 'Record more at the end', apart: true, run: () => record() },
        { label: 'Record more at the start', run: () => record(-1) },
        { label: 'Accept every change', hint: 'runs it', apart: true, run: () => edits.update('all') },
        { label: 'Turn what differs into wildcards', hint: 'runs it', run: () => edits.update('wildcards') },
      ]),
    ];
  }

  function forStep(step: number): MenuItem[] {
    const run = scenarios.current;
    const report = run?.steps[step];
    if (!run || !report) return [];
    const { edition, steps } = run;
    const [above, below] = [-1, 1].map((by) => steps.findIndex(({ top }) => top === report.top + by)) as [
      number,
      number,
    ];
    const these = report.file === run.file ? '' : ' the included steps';
    const askForCheck = (): void =>
      dialogs.show(PromptDialog, {
        title: 'Add a manual check',
        description: afterStep(run, step),
        action: 'Add',
        label: 'What to check',
        placeholder: 'What a person should see',
        save: (text: string) => edits.edit({ kind: 'check', step, text }, edition),
      });
    const askForTitle = (): void =>
      dialogs.show(PromptDialog, {
        title: `Retitle step ${step + 1}`,
        description: 'A step without a title is called after what it does.',
        action: 'Save',
        label: 'Title',
        initial: report.title,
        optional: true,
        save: (title: string) =>
          title === report.title || edits.edit({ kind: 'title', step, title }, edition),
      });
    return [
      ...editing([
        { label: 'Expect text…', run: () => dialogs.show(ExpectTextDialog, { step }) },
        { label: 'Add a manual check…', run: askForCheck },
        { label: 'Record more from here', run: () => record(step) },
        { label: 'Retitle…', apart: true, run: askForTitle },
        {
          label: `Move${these} up`,
          disabled: above < 0,
          run: () => edits.edit({ kind: 'move', step, to: above }),
        },
        {
          label: `Move${these} down`,
          disabled: below < 0,
          run: () => edits.edit({ kind: 'move', step, to: below }),
        },
        {
          label: `Delete${these}`,
          disabled: above < 0 && below < 0,
          run: () => edits.edit({ kind: 'delete', step }),
        },
      ]),
      {
        label: 'Show in the file',
        hint: `line ${report.line}`,
        apart: true,
        run: () => scenarios.openFile(report.file, report.line),
      },
    ];
  }

  return { forScenario, forStep };
}
