// Carries out Accept, and the turning of what differs into wildcards.
import { matches } from '../../automation/match.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import { describeFailure } from '../../reports/summary.js';
import { loosenedValues } from '../../scenario/accept/loosened-values.js';
import { Experience } from '../../scenario/accept/patience.js';
import type { Plan } from '../../scenario-format/plan.js';
import { whyNotAcceptable } from '../../scenario-format/read-scenario.js';
import { ANY } from '../../scenario-format/variables.js';
import { expectedValue } from '../../scenario-format/wildcards.js';
import type { Services } from '../services.js';
import { acceptChanges, runTrial, type AcceptOptions, type Allows } from './accept.js';
import { planOf, type ListedScenario } from './scenario-list.js';

/**
 * A value with few possibilities can be the same in two runs by chance, so replays go on until one needs no wildcard.
 */
const MOST_REPLAYS = 3;
/** A difference that comes out the same in this many runs is taken for a change. */
const RUNS_TO_BE_STEADY = 5;

/** Which changes may be made, and why any was not. */
type AcceptPolicy = Pick<AcceptOptions, 'chosen' | 'others'> & { notes: Set<string> };

/**
 * Allows the changes to the failed step, and the same changes in other steps. They must be the ones that the person
 * was shown.
 */
function forFailure(entry: ListedScenario, { scenarios, workspace }: Services): AcceptPolicy {
  const { steps } = scenarios.report(entry);
  const failed = steps.findIndex(({ failure }) => failure);
  const failure = steps[failed]?.failure;
  if (!failure) throw invalidCommand(`${quote(entry.file)} has no failure to accept.`);
  const shown = [failure, ...(failure.others ?? [])].map(({ actual }) => actual);
  const seen = new Set<string>();
  const notes = new Set<string>();
  let isTrusted = !scenarios.haveModulesChanged(entry);
  const others: Allows = (_index, changes) => changes.every((change) => seen.has(change));
  const chosen: Allows = (index, changes, came) => {
    isTrusted ||= index === failed && matches(expectedValue(workspace.secrets.mask(came), new Map()), shown);
    if (index !== failed) return others(index, changes, came);
    // A replay may find that what differs from what was shown varies in any case.
    notes.clear();
    if (isTrusted) for (const change of changes) seen.add(change);
    else notes.add('Nothing was accepted, because the modules now give something else than was shown.');
    return isTrusted;
  };
  return { chosen, others, notes };
}

/**
 * Allows wildcards only for values that vary. A value that differs from the scenario's in the same way in every run
 * has changed.
 */
async function forWildcards(probe: (allows: Allows) => Promise<unknown>): Promise<AcceptPolicy> {
  const keysOf = (index: number, changes: string[]): string[] =>
    changes.filter((change) => !change.includes(ANY)).map((change) => `${index} ${change}`);
  let steady: Set<string> | undefined;
  for (let run = 0; run < RUNS_TO_BE_STEADY && steady?.size !== 0; run++) {
    const again = new Set<string>();
    await probe((index, changes) => {
      keysOf(index, changes).forEach((key) => (steady?.has(key) ?? true) && again.add(key));
      return true;
    });
    steady = again;
  }
  const notes = new Set<string>();
  const chosen: Allows = (index, changes) => {
    const hasChanged = keysOf(index, changes).some((key) => steady?.has(key));
    if (hasChanged)
      notes.add(
        `Step ${index + 1} gets no wildcard: what differs there was the same in ${RUNS_TO_BE_STEADY} replays, so it has changed.`,
      );
    return !hasChanged;
  };
  return { chosen, notes };
}

export async function updateScenario(
  { accept, ...choice }: Params<'scenario.update'>,
  services: Services,
): Promise<Result<'scenario.update'>> {
  const { scenarios } = services;
  const mode = accept === 'wildcards' ? 'loosen' : 'accept';
  const planNow = (): Plan => planOf(scenarios.entry(choice));
  const refusal = whyNotAcceptable(planNow());
  if (refusal) throw invalidCommand(refusal);
  const experience = new Experience();
  let policy: AcceptPolicy = { notes: new Set() };
  if (accept === 'failure') policy = forFailure(scenarios.entry(choice), services);
  if (accept === 'wildcards')
    policy = await forWildcards((allows) => runTrial(services, planNow(), { mode, allows, experience }));

  const original = planNow();
  const outcome: Result<'scenario.update'> = { rewrites: [], notes: [], failure: null, loosened: [] };
  for (let replay = 0; replay < (mode === 'loosen' ? MOST_REPLAYS : 1); replay++) {
    const { trials, rewrites, notes } = await acceptChanges(services, [planNow()], {
      mode,
      experience,
      ...policy,
    });
    outcome.failure = (trials[0] && describeFailure(trials[0].report)) ?? null;
    outcome.rewrites.push(...rewrites);
    outcome.notes = [...policy.notes, ...notes];
    if (rewrites.length === 0) break;
  }
  if (mode === 'loosen') outcome.loosened = loosenedValues(original, planNow());
  return outcome;
}
