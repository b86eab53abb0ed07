import { Emitter } from '../../common/emitter.js';
import { failureOf, type Failure, type Status } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/events.js';
import type { Call } from '../../protocol/methods/index.js';
import type { Mismatch, RunReport, StepReport, Verdict } from '../../protocol/scenarios.js';
import type { Json } from '../../protocol/values.js';
import { DEFAULT_TIMEOUT_MS, type Expectation, type Step } from '../reading/definition.js';
import type { Scenario } from '../reading/read-scenario.js';
import {
  acts,
  describeExpectation,
  expectationsOf,
  expectsFailure,
  isAnswered,
  subjectOf,
  titleOf,
} from '../reading/steps.js';
import { substitute, substituteExpected } from '../reading/variables.js';
import { describeFailure } from '../reports/summary.js';
import { noteFailure } from '../traces/export-trace.js';
import { prepare } from './actions.js';
import { contradicts, type Answer } from './answers.js';
import { findMismatch } from './expectations.js';
import { BEGINNING, Observer, type Mark } from './observer.js';
import { retry } from './retry.js';
import { crashedLanes, findCrash, judgeRedeliveries, type ExpectedCrash } from './unheeded.js';

/** The failures of an action that reached no module. */
const REFUSALS: Status[] = [
  'INVALID_COMMAND',
  'NO_MODULES_FOUND',
  'UNKNOWN_HANDLER',
  'TYPE_MISMATCH',
  'LIMIT_EXCEEDED',
];

export interface RunOptions {
  call: Call;
  /** A story that is this run's alone. */
  story: string;
  /** Whether a person is there to judge manual checks. If not, they are skipped. */
  attended: boolean;
  /** For steps of a scenario that sets no timeout of its own. */
  timeoutMs?: number;
}

export function idleReport(file: string, scenario: Scenario): RunReport {
  const variables = new Map(Object.entries(scenario.variables ?? {}));
  const steps = substitute(scenario.steps, variables).map((step, index): StepReport => ({
    title: String(titleOf(step)),
    line: scenario.lines[index] ?? 1,
    manual: step.check !== undefined,
    expectations: expectationsOf(step).map(describeExpectation),
    state: 'pending',
    note: '',
    failure: null,
    durationMs: null,
    seq: null,
    until: null,
  }));
  return {
    file,
    name: scenario.name,
    description: scenario.description ?? '',
    story: null,
    state: 'idle',
    steps,
    durationMs: 0,
  };
}

/** One run of a scenario, a step at a time. It uses only the bus's methods, so it runs in the host or beside it. */
export class ScenarioRun {
  readonly report: RunReport;
  readonly changed = new Emitter();
  private readonly observer: Observer;
  private readonly variables: Map<string, Json>;
  /** The latest action: expectations are about what has happened since it began. */
  private last: { step: Step; since: Mark; answer: Answer } = {
    step: {},
    since: BEGINNING,
    answer: {},
  };
  private judge: ((verdict: Verdict, note: string) => void) | undefined;
  private readonly expectedCrashes: ExpectedCrash[] = [];
  private next = 0;
  private abandoned = false;

  constructor(
    file: string,
    readonly scenario: Scenario,
    private readonly options: RunOptions,
  ) {
    this.report = { ...idleReport(file, scenario), story: options.story };
    this.observer = new Observer(options.call, options.story);
    this.variables = new Map(Object.entries(scenario.variables ?? {}));
  }

  get finished(): boolean {
    return this.report.state === 'passed' || this.report.state === 'failed' || this.abandoned;
  }

  /** Runs up to and including a step, and pauses. After a failure or the last step, it stops the story. */
  async advance(through = Infinity): Promise<void> {
    const { steps } = this.report;
    let halted = false;
    this.become('running');
    for (
      let report = steps[this.next];
      report && this.next <= through && !halted && !this.abandoned;
      report = steps[++this.next]
    ) {
      await this.runStep(this.scenario.steps[this.next] ?? {}, report);
      // A person's "fail" is a finding, and the walk goes on; a failed action leaves nothing to go on from.
      halted = report.failure !== null;
    }
    if (this.abandoned) return;
    if (!halted && this.next < steps.length) return this.become('paused');
    await this.cleanUp();
    const failure = describeFailure(this.report);
    if (failure)
      await noteFailure(
        this.options.call,
        this.options.story,
        `The scenario failed: ${failure}`,
        this.report,
      );
    this.become(failure ? 'failed' : 'passed');
  }

  /** Answers the manual check that is waiting. Returns false if none is. */
  answer(verdict: Verdict, note: string): boolean {
    this.judge?.(verdict, note);
    return this.judge !== undefined;
  }

  async abandon(): Promise<void> {
    if (this.finished) return;
    this.abandoned = true;
    this.answer('skipped', '');
    this.become('stopped');
    await this.cleanUp();
  }

  private async runStep(written: Step, report: StepReport): Promise<void> {
    const started = performance.now();
    report.state = 'running';
    this.changed.emit();
    try {
      if (this.next === 0) await this.setUp();
      const step = {
        ...substitute(written, this.variables),
        expect: substituteExpected(written.expect, this.variables),
      };
      const giveUp = this.deadline(step);
      report.failure =
        (acts(step) ? await this.act(step, report, giveUp) : null) ??
        (await this.meet(expectationsOf(step), giveUp)) ??
        (await this.accountForCrashes(expectationsOf(step)));
    } catch (error) {
      report.failure = { message: failureOf(error).message, seq: null };
    }
    report.until = (await this.observer.mark().catch(() => undefined))?.seq ?? null;
    report.durationMs = Math.round(performance.now() - started);
    this.report.durationMs += report.durationMs;
    if (this.abandoned) [report.state, report.failure] = ['skipped', null];
    else if (report.failure) report.state = 'failed';
    else [report.state, report.note] = report.manual ? await this.ask(report) : ['passed', ''];
  }

  private async setUp(): Promise<void> {
    const { call, story } = this.options;
    await call('story.create', { story });
    for (const [module, stub] of Object.entries(substitute(this.scenario.stubs ?? {}, this.variables)))
      await call('module.stub', { module, story, stub });
  }

  private async act(
    step: Step,
    report: StepReport,
    giveUp: () => Promise<boolean>,
  ): Promise<Mismatch | null> {
    const answer: Answer = {};
    const missing = await retry(async () => {
      const prepared = await prepare(step, this.observer, this.variables);
      if ('missing' in prepared) return prepared.missing;
      this.last = { step, since: await this.observer.mark(), answer };
      report.seq = this.last.since.seq + 1;
      if (!this.abandoned)
        prepared.act().then(
          (answered) => Object.assign(answer, answered),
          (error: unknown) => (answer.error = failureOf(error)),
        );
      return null;
    }, giveUp);
    if (missing) return missing;
    if (step.wait === false) {
      // A refusal needs no handler, so it is answered before a call that was made after it.
      await this.observer.mark();
      return answer.error && REFUSALS.includes(answer.error.status)
        ? this.unforeseen(answer.error, report)
        : null;
    }

    const unanswered = {
      message: 'The handler did not answer in time. If it answers only later, give the step "wait: false".',
      seq: report.seq,
    };
    const late = await retry(
      () => Promise.resolve((answer.error ?? answer.result !== undefined) ? null : unanswered),
      giveUp,
    );
    if (late) return late;
    if (answer.error) return this.unforeseen(answer.error, report);
    return step.restart !== undefined || step.story === 'resume' ? this.awaitRedeliveries(giveUp) : null;
  }

  private async awaitRedeliveries(giveUp: () => Promise<boolean>): Promise<Mismatch | null> {
    const seen: { verdict: Mismatch | 'awaited' | null } = { verdict: null };
    await retry(async () => {
      seen.verdict = judgeRedeliveries(
        await this.allEvents(),
        this.last.since.seq,
        this.steps.slice(this.next),
      );
      return seen.verdict === 'awaited' ? true : null;
    }, giveUp);
    return seen.verdict === 'awaited' ? null : seen.verdict;
  }

  /** Notes the crashes that a step has just seen. After the last step, any other crash is a failure. */
  private async accountForCrashes(expectations: Expectation[]): Promise<Mismatch | null> {
    for (const lane of crashedLanes(expectations, subjectOf(this.last.step)))
      this.expectedCrashes.push({ lane, seq: (await this.observer.mark()).seq });
    const isLast = this.next === this.report.steps.length - 1;
    return isLast ? findCrash(await this.allEvents(), this.expectedCrashes) : null;
  }

  private allEvents(): Promise<StoryEvent[]> {
    return this.observer.eventsSince(BEGINNING);
  }

  private get steps(): Step[] {
    return substitute(this.scenario.steps, this.variables);
  }

  /** The failure of the latest action, unless it is expected. */
  private unforeseen({ status, message }: Failure, { seq }: StepReport): Mismatch | null {
    return expectsFailure(this.steps, this.next)
      ? null
      : { message: `The step failed with ${status}: ${message}`, expected: 'OK', actual: status, seq };
  }

  private meet(expectations: Expectation[], giveUp: () => Promise<boolean>): Promise<Mismatch | null> {
    const { step, answer } = this.last;
    const aboutAnswer = isAnswered(step) ? expectations.filter(({ instance }) => instance === undefined) : [];
    let hopeless: Expectation | undefined;
    return retry(
      () => {
        hopeless = aboutAnswer.find((expected) => contradicts(answer, expected));
        return this.findMismatch(hopeless ? [hopeless] : expectations);
      },
      () => hopeless !== undefined || giveUp(),
    );
  }

  private async findMismatch(expectations: Expectation[]): Promise<Mismatch | null> {
    const { step, since, answer } = this.last;
    const lane = subjectOf(step) ?? '';
    for (const expected of expectations) {
      const subject =
        expected.instance === undefined
          ? { lane, since, answer, answered: isAnswered(step) }
          : { lane: expected.instance, since };
      const found = await findMismatch(this.observer, expected, subject);
      if (!found) continue;
      const { message, actual, changes, seq } = found;
      return { message, expected: found.expected, actual, changes, seq };
    }
    return null;
  }

  private deadline(step: Step): () => Promise<boolean> {
    const allowed = step.timeoutMs ?? this.scenario.timeoutMs ?? this.options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
    let end = performance.now() + allowed;
    return async () => {
      if (this.options.attended && (await this.observer.isBeingDebugged())) end = performance.now() + allowed;
      return this.abandoned || performance.now() > end;
    };
  }

  private async ask(report: StepReport): Promise<[Verdict, string]> {
    if (!this.options.attended) return ['skipped', ''];
    report.state = 'waiting';
    const judged = new Promise<[Verdict, string]>(
      (resolve) => (this.judge = (...judgement) => resolve(judgement)),
    );
    this.become('waiting');
    const judgement = await judged;
    this.judge = undefined;
    if (!this.abandoned) this.become('running');
    return judgement;
  }

  private async cleanUp(): Promise<void> {
    // If the story or the host is gone, so are its processes.
    await this.options.call('story.stop', { story: this.options.story }).catch(() => undefined);
  }

  private become(state: RunReport['state']): void {
    this.report.state = state;
    this.changed.emit();
  }
}
