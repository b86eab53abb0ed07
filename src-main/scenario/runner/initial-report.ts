import { titleOf } from '../../automation/steps/index.js';
import type { RunReport, StepReport } from '../../protocol/schemas/scenarios.js';
import { stepsWithValues, type Plan } from '../../scenario-format/plan.js';
import { defaultNameOf } from '../../scenario-format/read-scenario.js';
import { inWords } from '../../scenario-format/sentences.js';
import { describeExpectation, expectationsOf, subjectsOf } from '../../scenario-format/steps.js';
import { referencesIn } from '../../scenario-format/variables.js';
import { sentencesOf } from '../expectations/sentences.js';

function pendingSteps(plan: Plan): StepReport[] {
  const steps = stepsWithValues(plan);
  const subjects = subjectsOf(steps);
  const references = new Set(steps.flatMap(({ entity }) => entity?.name ?? []));
  return plan.steps.map(({ file, line, top, step: written }, index) => {
    const step = steps[index] ?? {};
    const title = String(titleOf(step));
    const hasGaps = referencesIn(titleOf(written)).some(
      (name) => !references.has(name) && title.includes(`\${${name}}`),
    );
    return {
      title: hasGaps ? inWords(title) : title,
      file,
      line,
      top,
      manual: step.check !== undefined,
      expectations: expectationsOf(step).map(describeExpectation),
      claims: sentencesOf(step, subjects[index]).map(({ words, lines }) => ({ words, lines })),
      state: 'pending',
      note: '',
      failure: null,
      durationMs: null,
      seq: null,
      until: null,
    };
  });
}

const NOT_RUN = { story: null, outOfDate: false, startedAt: null, durationMs: 0 };

/** The report of a scenario that has not run. */
export function initialReport(plan: Plan): RunReport {
  const { file, row, name, description, tags } = plan;
  return { file, row, name, description, tags, ...NOT_RUN, state: 'idle', steps: pendingSteps(plan) };
}

/** The report of a file that has errors. */
export function invalidReport(file: string): RunReport {
  const name = defaultNameOf(file);
  return { file, row: null, name, description: '', tags: [], ...NOT_RUN, state: 'invalid', steps: [] };
}
