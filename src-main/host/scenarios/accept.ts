// Accepts changes, for the window's Accept and for `storyscope test --update`.
import { forEachConcurrently } from '../../common/collections.js';
import type { Rewrite } from '../../protocol/schemas/scenario-edits.js';
import { Experience } from '../../scenario/accept/patience.js';
import type { ReviserOptions } from '../../scenario/accept/reviser.js';
import {
  agreedEdits,
  tryRevising,
  withSharers,
  type RevisedRun,
  type TrialOptions,
} from '../../scenario/accept/update.js';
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
  experience?: Experience;
  workers?: number;
  /** Once it is aborted, no file is changed. A run that was cut short would give wrong values. */
  signal?: AbortSignal;
  timeoutMs?: number;
}

/** Runs a scenario in stories of its own, and says what it would have to expect in order to pass. */
export function runTrial(
  { call, workspace, scenarios, modes, framework }: Services,
  plan: Plan,
  options: Pick<TrialOptions, 'mode' | 'allows' | 'experience' | 'timeoutMs'>,
): Promise<RevisedRun> {
  const inStory: TrialOptions['inStory'] = (work) => {
    const story = scenarios.openStory(plan, 'trial');
    return modes.whileUnattended(framework.get(story).place, () => work(story));
  };
  return tryRevising(plan, { ...options, call, inStory, workspace: workspace.root });
}

/** Runs the plans, and rewrites their files to expect what the modules now do. */
export async function acceptChanges(
  services: Services,
  asked: Plan[],
  { mode, chosen, others, experience = new Experience(), workers = 1, timeoutMs, signal }: AcceptOptions,
): Promise<{ trials: RevisedRun[]; rewrites: Rewrite[]; notes: string[] }> {
  const { workspace } = services;
  const { catalog } = workspace;
  const plans = asked.filter((plan) => !whyNotAcceptable(plan));
  const trials: RevisedRun[] = [];
  await forEachConcurrently(plans, workers, async (plan, index) => {
    signal?.throwIfAborted();
    trials[index] = await runTrial(services, plan, { mode, allows: chosen, experience, timeoutMs });
  });
  // What differed before a crash or an error may have been its first sign, and no person has looked at it.
  const isUsable = ({ faulted }: RevisedRun): boolean => chosen !== undefined || !faulted;
  const rest = catalog.files
    .flatMap((file) => file.plans ?? [])
    .filter((plan) => !plans.includes(plan) && !whyNotAcceptable(plan));
  const all = await withSharers(trials.filter(isUsable), rest, (plan) =>
    runTrial(services, plan, { mode, allows: others, experience, timeoutMs }),
  );
  signal?.throwIfAborted();
  const { edits, notes } = agreedEdits(all.filter(isUsable), mode);
  // Accepting one failure stops at the next, which the person reads in the run that follows.
  const needsReason = ({ votes }: RevisedRun): boolean => !chosen || !votes.some(({ changed }) => changed);
  const refusals = trials.flatMap((trial) => {
    if (mode === 'loosen' || trial.refusal === undefined || !needsReason(trial)) return [];
    return isUsable(trial) ? trial.refusal : `${trial.refusal} No change of that run was taken.`;
  });
  const findings = new Set(asked.flatMap((plan) => whyNotAcceptable(plan) ?? []));
  return {
    trials,
    rewrites: await rewriteScenarios(workspace, catalog, edits),
    notes: [...findings, ...refusals, ...notes].map((note) => workspace.secrets.maskMessage(note)),
  };
}
