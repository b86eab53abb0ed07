import PromptDialog from '../../../controls/PromptDialog.vue';
import type { Command } from '../../../state/commands-store';
import { useDialogs } from '../../../state/dialogs-store';
import { useEdits } from '../editing/edits-store';
import ExpectTextDialog from '../editing/ExpectTextDialog.vue';
import { afterStep, alsoChanges } from '../editing/step-words';
import { useScenarios } from '../scenarios-store';

/** Gives the menu of a step of the chosen scenario. */
export function useStepMenu(): (step: number) => Command[] {
  const dialogs = useDialogs();
  const scenarios = useScenarios();
  const edits = useEdits();
  const editing = (items: Command[]): Command[] =>
    items.map((item) => ({ ...item, disabled: item.disabled || !edits.allowed }));

  return (step) => {
    const run = scenarios.current;
    const report = run?.steps[step];
    if (!run || !report) return [];
    const { edition, steps } = run;
    const above = steps.findIndex(({ top }) => top === report.top - 1);
    const below = steps.findIndex(({ top }) => top === report.top + 1);
    const these = report.file === run.file ? '' : ' the included steps';
    const askForCheck = (): void =>
      dialogs.show(PromptDialog, {
        title: 'Add a manual check',
        description: afterStep(run, step, run.file),
        action: 'Add',
        label: 'What to check',
        placeholder: 'What a person should see',
        save: (text: string) => edits.edit({ kind: 'check', step, text }, edition),
      });
    const askForTitle = (): void =>
      dialogs.show(PromptDialog, {
        title: `Retitle step ${step + 1}`,
        description:
          `A step without a title is called after what it does.\n${alsoChanges(run, report.file)}`.trim(),
        action: 'Save',
        label: 'Title',
        initial: report.title,
        optional: true,
        save: (title: string) =>
          title === report.title || edits.edit({ kind: 'title', step, title }, edition),
      });
    const moving = (way: string, to: number): Command => ({
      label: `Move${these} ${way}`,
      disabled: to < 0,
      run: () => edits.edit({ kind: 'move', step, to }),
    });
    return [
      ...editing([
        { label: 'Expect text…', run: () => dialogs.show(ExpectTextDialog, { step }) },
        { label: 'Add a manual check…', run: askForCheck },
        { label: 'Record more from here', run: () => scenarios.record(step) },
        { label: 'Retitle…', apart: true, run: askForTitle },
        moving('up', above),
        moving('down', below),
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
  };
}
