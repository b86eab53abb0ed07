import type { Answer } from '../../automation/answers.js';
import { matches } from '../../automation/match.js';
import type { Mark, Observer } from '../../automation/observer.js';
import { poll } from '../../automation/poll.js';
import { settle } from '../../automation/settle.js';
import { settleForSound } from '../../automation/story-health.js';
import { laneOf, laneOfEvent } from '../../framework/paths.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { isAnswered } from '../../scenario-format/steps.js';
import { expectedText, type Variables } from '../../scenario-format/wildcards.js';
import { resolveExpectation, type ResolvedExpectation } from '../expectations/resolve.js';
import { mismatchesOf, type ExpectationMismatch } from '../expectations/expectations.js';

/** The latest action: expectations are about what has happened since it began. */
export interface LatestAction {
  step: Step;
  lane: string;
  since: Mark;
  answer: Answer;
}

/** A mismatch, with the expectation that it is about. */
export interface StepMismatch extends ExpectationMismatch {
  position: number;
  lane: string;
}

export interface Judgement {
  /** In order of time. */
  mismatches: StepMismatch[];
  /** For each expectation, the instance that it was checked on. */
  lanes: string[];
  saved: Map<string, Json>;
}

export const isUnsound = ({ key }: ExpectationMismatch): boolean => key?.[0] === 'sound';

/** Whether a handler's answer is in, and is not the one expected. Waiting cannot change that. */
function contradicts({ outcome, result, error }: Answer, expected: ResolvedExpectation): boolean {
  if (error) return expected.fails !== undefined && expected.fails !== error.status;
  if (result === undefined) return false;
  return (
    expected.fails !== undefined ||
    (expected.outcome !== undefined && expected.outcome !== outcome) ||
    (expected.result !== undefined && !matches(expected.result, result))
  );
}

/** Checks a story against the expectations of one step. */
export class StepJudge {
  constructor(
    private readonly observer: Observer,
    private readonly action: LatestAction,
    private readonly expectations: Expectation[],
    private readonly variables: Variables,
  ) {}

  /** Checks until all of them hold, the handler's answer rules that out, or `giveUp` or `isLasting` says to stop. */
  async judge(
    giveUp: () => Promise<boolean>,
    isLasting?: (wrong: Judgement) => Promise<boolean>,
  ): Promise<Judgement> {
    if (this.expectations.some(({ sound }) => sound))
      await settleForSound(this.observer, giveUp, this.action.step.timeoutMs);
    let budget = this.budgetToConfirm();
    // Whatever a run that accepts changes may miss in the background, the run after it sees.
    const ignoreBackground = isLasting && true;
    let isFinal = false;
    const read = async (): Promise<Judgement> => {
      const isRuledOut = this.isRuledOut();
      let judgement = await this.look();
      isFinal = judgement.mismatches.length > 0 && (await isLasting?.(judgement)) === true;
      if (isRuledOut && !isFinal) {
        isFinal = true;
        await settle(this.observer, 'view', ignoreBackground);
        judgement = await this.look();
      }
      if (judgement.mismatches.length > 0 || !budget) return judgement;
      await settle(this.observer, budget, ignoreBackground);
      budget = undefined;
      return this.look();
    };
    return poll(
      read,
      ({ mismatches }) => mismatches.length === 0 || isFinal || mismatches.some(isUnsound),
      giveUp,
    );
  }

  /** Some expectations can stop holding, so they are checked again once the modules are idle. */
  private budgetToConfirm(): 'not' | 'view' | undefined {
    if (this.action.step.wait === false && this.action.answer.result === undefined) return undefined;
    return (['not', 'view'] as const).find((key) => this.expectations.some((one) => one[key]));
  }

  private isRuledOut(): boolean {
    const { step, answer } = this.action;
    return (
      isAnswered(step) &&
      this.expectations.some(
        (one) => one.instance === undefined && contradicts(answer, resolveExpectation(one, this.variables)),
      )
    );
  }

  private async look(): Promise<Judgement> {
    const judgement: Judgement = { mismatches: [], lanes: [], saved: new Map() };
    for (const [position, expectation] of this.expectations.entries()) {
      let best: { lane: string; found: ExpectationMismatch[]; saved: Map<string, Json> } | undefined;
      for (const lane of await this.candidates(expectation, judgement.lanes)) {
        const saved = new Map<string, Json>();
        const found = await this.check(expectation, lane, saved);
        if (!best || found.length < best.found.length) best = { lane, found, saved };
        if (found.length === 0) break;
      }
      const { lane = '', found = [], saved = [] } = best ?? {};
      judgement.lanes.push(lane);
      judgement.mismatches.push(...found.map((mismatch) => ({ ...mismatch, position, lane })));
      for (const [name, value] of saved) judgement.saved.set(name, value);
    }
    judgement.mismatches.sort((a, b) => (a.at ?? Number.MAX_VALUE) - (b.at ?? Number.MAX_VALUE));
    return judgement;
  }

  /**
   * The instances that an expectation may be about. If its path has a wildcard, instances that the action touched
   * come first, and those that matched another path of this step are left out.
   */
  private async candidates({ instance }: Expectation, taken: string[]): Promise<string[]> {
    const pattern = instance === undefined ? this.action.lane : expectedText(instance, this.variables);
    if (typeof pattern === 'string') return [pattern];
    const events = await this.observer.eventsSince(this.action.since);
    const touched = new Set(events.flatMap((event) => laneOfEvent(event) ?? []));
    const free = (await this.observer.lanesLike(pattern)).filter((lane) =>
      taken.every((other, position) => other !== lane || this.expectations[position]?.instance === instance),
    );
    // A refused intent has a lane and no instance.
    const refused = events.flatMap((event) => (event.kind === 'rejected' ? [laneOf(event.path)] : []));
    const recent = [...touched].filter(
      (lane) => free.includes(lane) || (refused.includes(lane) && pattern.asymmetricMatch(lane)),
    );
    return recent.length > 0 ? recent : [free.at(-1) ?? pattern.toJSON()];
  }

  private async check(
    expectation: Expectation,
    lane: string,
    saved: Map<string, Json>,
  ): Promise<ExpectationMismatch[]> {
    const { step, since, answer } = this.action;
    const { instance } = expectation;
    const path = instance === undefined ? lane : expectedText(instance, this.variables, saved);
    if (typeof path !== 'string') path.asymmetricMatch(lane);
    const own = instance === undefined && { answer, answered: isAnswered(step) };
    const subject = { lane, since, fleeting: step.wait === false, ...own };
    const resolved = resolveExpectation(expectation, this.variables, saved);
    const found: ExpectationMismatch[] = [];
    for await (const mismatch of mismatchesOf(this.observer, resolved, subject)) found.push(mismatch);
    return found;
  }
}
