import type { JsonObject } from '../protocol/values.js';
import { SCENARIO_VERSION, type Step } from '../scenario/reading/definition.js';
import { linkScenario } from '../scenario/reading/link-scenario.js';
import type { Plan } from '../scenario/reading/plan.js';
import { readScenario } from '../scenario/reading/read-scenario.js';

const FILE = 'step.scenario.yaml';

/** A step is checked as a file's would be, so that a misspelt key is an error and not an expectation that passes. */
export function planOfStep(step: Step, variables: JsonObject): Plan {
  const reading = readScenario(FILE, JSON.stringify({ version: SCENARIO_VERSION, variables, steps: [step] }));
  const { plans: [plan] = [], diagnostics } = linkScenario(FILE, reading, {
    files: [],
    read: () => undefined,
  });
  if (plan) return plan;
  throw new TypeError([...reading.diagnostics, ...diagnostics].map(({ message }) => message).join('\n'));
}
