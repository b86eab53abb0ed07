// Accepts changes, for the window's Accept and for `storyscope test --update`.
import { forEachConcurrently } from '../../common/collections.js';
import type { Rewrite } from '../../protocol/schemas/scenario-edits.js';
import type { ReviserOptions } from '../../scenario/accept/reviser.js';
import { agreedEdits, tryRevising, withSharers, type RevisedRun } from '../../scenario/accept/update.js';
import type { Plan } from '../../scenario-format/plan.js';
import { whyNotAcceptable } from '../../scenario-format/read-scenario.js';
import { rewriteScenarios } from '../../workspace/edit/rewrite-scenarios.js';
import type { Services } from '../services.js';

export type Allows = NonNullable<ReviserOptions['allows']>;

export interface AcceptOptions {
  mode: ReviserOptions['mode'];
  /** Which changes may be made to the chosen scenarios. By default all may, but none in a run with a fault. */
  chosen?: Allows;
  /** The same for the scenarios that share steps with those. */
  others?: Allows;
  workers?: number;
  /** Once it is aborted, no file is changed. A run that was cut short would give wrong values. */
  signal?: AbortSignal;
  timeoutMs?: number;
}

/** Runs a scenario in a story of its own, and says what it would have to expect in order to pass. */
export function runTrial(
  { call, workspace, scenarios, modes }: Services,
  plan: Plan,
  options: Pick<ReviserOptions, 'mode' | 'allows'> & { timeoutMs?: number },
): Promise<RevisedRun> {
  const story = scenarios.openStory(plan, 'trial');
  return modes.whileUnattended(story, () =>
    tryRevising(plan, { ...options, call, story, workspace: workspace.root }),
  );
}

/** Runs the plans, and rewrites their files to expect what the modules now do. */
export async function acceptChanges(
  services: Services,
  asked: Plan[],
  { mode, chosen, others, workers = 1, timeoutMs, signal }: AcceptOptions,
): Promise<{ trials: RevisedRun[]; rewrites: Rewrite[]; notes: string[] }> {
  const { workspace } = services;
  const { catalog } = workspace;
  const plans = asked.filter((plan) => !whyNotAcceptable(plan));
  const trials: RevisedRun[] = [];
  await forEachConcurrently(plans, workers, async (plan, index) => {
    signal?.throwIfAborted();
    trials[index] = await runTrial(services, plan, { mode, allows: chosen, timeoutMs });
  });
  // What differed before a crash or an error may have been its first sign, and no person has looked at it.
  const isUsable = ({ faulted }: RevisedRun): boolean => chosen !== undefined || !faulted;
  const rest = catalog.files
    .flatMap((file) => file.plans ?? [])
    .filter((plan) => !plans.includes(plan) && !whyNotAcceptable(plan));
  const all = await withSharers(trials.filter(isUsable), rest, (plan) =>
    runTrial(services, plan, { mode, allows: others, timeoutMs }),
  );
  signal?.throwIfAborted();
  const { edits, notes } = agreedEdits(all.filter(isUsable));
  const refusals = trials
    .filter((trial) => !isUsable(trial))
    .map(
      ({ report: { file, name } }) =>
        `${file} is not updated for "${name}": a crash or an unexpected error is never accepted.`,
    );
  const findings = new Set(asked.flatMap((plan) => whyNotAcceptable(plan) ?? []));
  return {
    trials,
    rewrites: rewriteScenarios(workspace, catalog, edits),
    notes: [...findings, ...refusals, ...notes],
  };
}
