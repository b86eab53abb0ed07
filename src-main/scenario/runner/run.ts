import type { Answer } from '../../automation/answers.js';
import { Deadline } from '../../automation/deadline.js';
import { findersOf, startStep, unlessRefused } from '../../automation/driver.js';
import { BEGINNING, Observer } from '../../automation/observer.js';
import { poll } from '../../automation/poll.js';
import { settle } from '../../automation/settle.js';
import { answerWith, thrownAt } from '../../automation/thrown-place.js';
import { Emitter } from '../../common/emitter.js';
import { Secrets } from '../../common/secrets/secrets.js';
import { failureOf, type Failure } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';
import type { Mismatch, RunReport, StepReport, Verdict } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import { describeFailure } from '../../reports/summary.js';
import { DEFAULT_TIMEOUT_MS, type Step } from '../../scenario-format/definition.js';
import { stepsWithValues, variablesOf, type Plan, type PlannedStep } from '../../scenario-format/plan.js';
import { whyNotAcceptable } from '../../scenario-format/read-scenario.js';
import { withSecretValues } from '../../scenario-format/secret-references.js';
import { acts, expectationsOf, expectsFailure } from '../../scenario-format/steps.js';
import { substitute } from '../../scenario-format/variables.js';
import type { Variables } from '../../scenario-format/wildcards.js';
import { awakeTime } from '../../timing/clock.js';
import { noteFailure } from '../../trace/export-trace.js';
import { failureFrom } from '../expectations/failures.js';
import { initialReport } from './initial-report.js';
import { RunPages } from './run-pages.js';
import { secretsOf, secretVariables } from './run-secrets.js';
import { isUnsound, StepJudge, type LatestAction, type Judgement } from './step-judge.js';
import {
  expectsCrash,
  failingInstances,
  findCrash,
  findFault,
  judgeRedeliveries,
  type ExpectedCrash,
} from './unexpected-failures.js';

/** A step whose values are not as expected, where nothing has crashed or failed. */
export interface WrongStep extends Judgement {
  index: number;
  action: LatestAction;
  variables: Variables;
  observer: Observer;
}

export interface StepReviser {
  /** Is asked after each look at a wrong step. With true, the step waits no longer. */
  isLasting(wrong: WrongStep): Promise<boolean>;
  /** May rewrite the plan's steps. If it says that it has, the step's expectations are judged again. */
  revise(wrong: WrongStep): Promise<boolean>;
}

export interface RunOptions {
  call: Call;
  /** A story that is this run's alone. If it does not exist, it gets a fresh profile. */
  story: string;
  /** Whether a person is there to judge manual checks. If not, they are skipped. */
  attended: boolean;
  /** The note of the manual check in a step, if a person has failed that check. Skipping the check leaves it failed. */
  failedCheckAt?(step: number): string | undefined;
  /** Called with a person's verdict on the manual check in a step. */
  onVerdict?(step: number, verdict: Verdict, note: string): void;
  /** For steps of a scenario that sets no timeout of its own. */
  timeoutMs?: number;
  /** The story stays running after the last step, for someone to go on with. */
  keepOpen?: boolean;
  /** It is a part of a test, which judges crashes and ends the story itself. */
  isPart?: boolean;
  /** For a run that accepts changes. */
  reviser?: StepReviser;
}

/** Tells a run's story of its failure, if it has one, so that the story's trace opens there. */
export async function noteOutcome(call: Call, report: RunReport): Promise<void> {
  const failure = describeFailure(report);
  if (failure && report.story !== null)
    await noteFailure(call, report.story, `The scenario failed: ${failure}`, report);
}

/** One run of a scenario, a step at a time. It uses only the bus's methods, so it runs in the host or beside it. */
export class ScenarioRun {
  readonly report: RunReport;
  readonly changed = new Emitter();
  /** The variables that its steps have made. */
  readonly saved = new Map<string, Json>();
  private readonly observer: Observer;
  private readonly pages: RunPages;
  private last: LatestAction = { step: {}, lane: '', since: BEGINNING, answer: {} };
  private judge: ((verdict: Verdict, note: string) => void) | undefined;
  private readonly expectedCrashes: ExpectedCrash[] = [];
  private failing: string[] | undefined;
  private secrets = Secrets.NONE;
  /** By their references, such as `env.PASSWORD`. */
  private secretValues = new Map<string, string>();
  private next = 0;
  private abandoned = false;

  constructor(
    readonly plan: Plan,
    private readonly options: RunOptions,
  ) {
    this.report = { ...initialReport(plan), story: options.story, startedAt: Date.now() };
    this.observer = new Observer(options.call, options.story);
    this.pages = new RunPages(this.observer);
  }

  get story(): string {
    return this.options.story;
  }

  get finished(): boolean {
    return this.report.state === 'passed' || this.report.state === 'failed' || this.abandoned;
  }

  /** Runs up to and including a step, and pauses. After a failure or the last step, it stops the story. */
  async advance(through = Infinity): Promise<void> {
    const { steps } = this.report;
    let halted = false;
    this.setState('running');
    // With `through` below 0, only the stubs are set. If that fails, the first step runs to report why.
    const isReady =
      through >= 0 ||
      (await this.setUp().then(
        () => true,
        () => false,
      ));
    const last = isReady ? through : 0;
    for (; this.next <= last && !halted && !this.abandoned; this.next++) {
      const planned = this.plan.steps[this.next];
      const report = steps[this.next];
      if (!planned || !report) break;
      await this.runStep(planned, report);
      // The run goes on after a failed manual check, but not after any other failure.
      halted = report.failure !== null;
    }
    if (this.abandoned || this.options.isPart) return;
    // A person goes on in pages on the Stage. If the story is gone, so are its pages.
    if (!halted && this.options.keepOpen) await this.pages.draw(false).catch(() => undefined);
    if (!halted && (this.next < steps.length || this.options.keepOpen)) return this.setState('paused');
    this.report.pages = await this.pages.summary().catch(() => undefined);
    await this.cleanUp();
    await noteOutcome(this.options.call, this.report);
    if (!this.abandoned) this.setState(steps.some(({ state }) => state === 'failed') ? 'failed' : 'passed');
  }

  /** Answers the manual check that is waiting. Returns false if none is. */
  answer(verdict: Verdict, note: string): boolean {
    const { judge } = this;
    judge?.(verdict, note);
    return judge !== undefined;
  }

  async abandon(): Promise<void> {
    if (this.finished) return;
    this.abandoned = true;
    this.answer('skipped', '');
    this.setState('stopped');
    await this.cleanUp();
  }

  private async runStep(planned: PlannedStep, report: StepReport): Promise<void> {
    const started = awakeTime();
    report.state = 'running';
    this.changed.emit();
    try {
      if (this.next === 0) await this.setUp();
      const deadline = this.deadline(planned.step);
      report.failure = await this.findFailure(planned, report, deadline);
      if (report.failure && whyNotAcceptable(this.plan)) report.failure.acceptable = undefined;
      if (report.failure && deadline.hasExpired) report.note = await this.describeActivity();
    } catch (error) {
      report.failure = { message: failureOf(error).message, seq: null };
    }
    report.failure = this.secrets.mask(report.failure);
    report.note = this.secrets.maskMessage(report.note);
    report.until = (await this.observer.mark().catch(() => undefined))?.seq ?? null;
    report.durationMs = Math.round(awakeTime() - started);
    this.report.durationMs += report.durationMs;
    if (this.abandoned) {
      report.state = 'skipped';
      report.failure = null;
    } else if (report.failure) report.state = 'failed';
    else if (report.manual) [report.state, report.note] = await this.ask(report);
    else if (report.state === 'running') report.state = 'passed';
  }

  private async findFailure(
    planned: PlannedStep,
    report: StepReport,
    deadline: Deadline,
  ): Promise<Mismatch | null> {
    const { pages } = this;
    const { attended, isPart } = this.options;
    const sizes = planned.step.sizes && substitute(planned.step.sizes, this.variablesFor(planned));
    const next = this.plan.steps[this.next + 1]?.step;
    await pages.resize(sizes, true);
    let failure = acts(planned.step) ? await this.act(planned, report, deadline) : null;
    if (!failure) await pages.resize(sizes);
    failure ??= await this.checkExpectations(planned, deadline);
    const needsPicture = attended || report.manual || failure !== null;
    // What a page shows only for a moment may be what the next step expects.
    const mayRest = planned.step.wait !== false && (!next || acts(next));
    if (!this.abandoned && (mayRest || report.manual || failure)) await pages.rest(needsPicture);
    const fault = await pages.findFault();
    if (fault && !needsPicture) await pages.rest(true);
    if (fault || failure || next || isPart) return fault ?? failure;
    return findCrash(await this.observer.history(), this.expectedCrashes);
  }

  private async setUp(): Promise<void> {
    const { call, story, isPart } = this.options;
    await call('story.create', { story, fresh: !isPart });
    await this.pages.draw(isPart ? undefined : (this.plan.drawPages ?? false));
    this.secrets = await secretsOf(call);
    this.maskReport();
    this.secretValues = secretVariables(this.plan, this.secrets);
    const { stubs, profile } = this.secrets.reveal(
      withSecretValues({ stubs: this.plan.stubs, profile: this.plan.profile }, this.secretValues),
    );
    for (const [module, stub] of Object.entries(stubs)) await call('module.stub', { module, story, stub });
    if (profile) await call('profile.fill', { story, ...profile });
  }

  /** A step's title has a secret only if the file does. */
  private maskReport(): void {
    const { report, secrets } = this;
    if (secrets.isEmpty) return;
    report.name = secrets.maskMessage(report.name);
    for (const step of report.steps) Object.assign(step, secrets.mask(step));
  }

  private async act(
    planned: PlannedStep,
    report: StepReport,
    { isPast, giveUp }: Deadline,
  ): Promise<Mismatch | null> {
    const variables = this.variablesFor(planned);
    // A key cannot hold a variable, so a recording leaves a secret's placeholder there.
    const step = substitute(this.secrets.reveal(planned.step), variables);
    const started = await startStep(step, this.observer, {
      giveUp,
      isAbandoned: () => this.abandoned,
      saved: this.saved,
      finders: findersOf(planned.step, variables),
    });
    if ('missing' in started) {
      if (!(step.tap ?? step.type)?.optional) return failureFrom([started.missing], await this.findFault());
      report.state = 'skipped';
      report.note = `It was left out. ${started.missing.message}`;
      return null;
    }
    const { lane, since, answered } = started;
    const answer: Answer = {};
    this.last = { step, lane, since, answer };
    report.seq = since.seq + 1;
    answered.then(
      (came) => Object.assign(answer, came),
      (error: unknown) => Object.assign(answer, { error: failureOf(error) }),
    );
    if (step.wait === false)
      return unlessRefused(answered, this.observer).then(
        () => null,
        (error: unknown) => this.unlessExpected(failureOf(error), report),
      );

    if (!(await poll(() => answer.error !== undefined || answer.result !== undefined, Boolean, isPast)))
      return {
        message: 'The handler did not answer in time. If it answers only later, give the step "wait: false".',
        seq: report.seq,
      };
    if (answer.error) return this.unlessExpected(answer.error, report);
    return step.restart !== undefined || step.story === 'resume' ? this.awaitRedeliveries(isPast) : null;
  }

  private async awaitRedeliveries(giveUp: () => Promise<boolean>): Promise<Mismatch | null> {
    const verdict = await poll(
      async () =>
        judgeRedeliveries(await this.observer.history(), this.last.since.seq, this.steps.slice(this.next)),
      (seen) => seen !== 'awaited',
      giveUp,
    );
    return verdict === 'awaited' ? null : verdict;
  }

  private async describeActivity(): Promise<string> {
    const { activities } = await settle(this.observer, 'now');
    const reasons = activities.map(({ lane, reason }) => `${lane} ${reason}`);
    return reasons.length > 0 ? `The time ran out before the story settled: ${reasons.join('; ')}.` : '';
  }

  private variablesFor({ scopes }: PlannedStep): Variables {
    const { plan, saved, secretValues } = this;
    if (secretValues.size === 0) return variablesOf(plan, scopes, saved);
    const variables = variablesOf(plan, scopes, new Map([...secretValues, ...saved]));
    return new Map([...variables].map(([name, value]) => [name, withSecretValues(value, secretValues)]));
  }

  private get steps(): Step[] {
    return this.plan.steps.map((planned) => substitute(planned.step, this.variablesFor(planned)));
  }

  private async findFault(): Promise<Mismatch | null> {
    this.failing ??= failingInstances(stepsWithValues(this.plan));
    return (
      (await this.pages.findFault()) ??
      findFault(await this.observer.history(), this.last.since.seq, this.failing)
    );
  }

  /** The failure of the latest action, unless it is expected. */
  private async unlessExpected(failure: Failure, { seq }: StepReport): Promise<Mismatch | null> {
    if (expectsFailure(this.steps, this.next)) return null;
    const { status, message } = failure;
    const place = thrownAt(answerWith(await this.observer.eventsSince(this.last.since), failure));
    return {
      message: `The step failed with ${status}: ${message}${place}`,
      expected: 'OK',
      actual: status,
      seq,
    };
  }

  private async checkExpectations(planned: PlannedStep, first: Deadline): Promise<Mismatch | null> {
    const { observer, last: action } = this;
    const { reviser } = this.options;
    for (let deadline = first; ; deadline = this.deadline(planned.step)) {
      const expectations = this.secrets.reveal(expectationsOf(planned.step));
      const variables = this.variablesFor(planned);
      const wrongStep = (judgement: Judgement): WrongStep => ({
        ...judgement,
        index: this.next,
        action,
        variables,
        observer,
      });
      const judgement = await new StepJudge(observer, action, expectations, variables).judge(
        deadline.giveUp,
        reviser && ((looked) => reviser.isLasting(wrongStep(looked))),
      );
      const { mismatches, lanes, saved } = judgement;
      if (mismatches.length === 0) {
        for (const [name, value] of saved) this.saved.set(name, value);
        for (const lane of lanes.filter((_, position) => expectsCrash(expectations[position] ?? {})))
          this.expectedCrashes.push({ lane, seq: (await observer.mark()).seq });
        return null;
      }
      if (mismatches.some(isUnsound)) return failureFrom(mismatches, null);
      const fault = await this.findFault();
      if (fault || this.abandoned || !(await reviser?.revise(wrongStep(judgement))))
        return failureFrom(mismatches, fault);
    }
  }

  private deadline({ timeoutMs }: Step): Deadline {
    return new Deadline(this.observer, {
      allowedMs: timeoutMs ?? this.plan.timeoutMs ?? this.options.timeoutMs ?? DEFAULT_TIMEOUT_MS,
      inFull: timeoutMs !== undefined,
      attended: this.options.attended,
      budget: this.options.reviser ? 'change' : 'mismatch',
      isOver: async () => this.abandoned || (await this.pages.findFault()) !== null,
    });
  }

  private async ask(report: StepReport): Promise<[Verdict, string]> {
    if (!this.options.attended) return this.outcomeOfCheck('skipped', '');
    report.state = 'waiting';
    return new Promise((resolve) => {
      // The verdict is emitted, and so stored, before the call that gave it is answered.
      this.judge = (verdict, note) => {
        this.judge = undefined;
        this.options.onVerdict?.(this.next, verdict, note);
        [report.state, report.note] = this.outcomeOfCheck(verdict, note);
        resolve([report.state, report.note]);
        if (!this.abandoned) this.setState('running');
      };
      this.setState('waiting');
    });
  }

  private outcomeOfCheck(verdict: Verdict, note: string): [Verdict, string] {
    const failed = verdict === 'skipped' ? this.options.failedCheckAt?.(this.next) : undefined;
    return failed === undefined ? [verdict, note] : ['failed', failed];
  }

  private async cleanUp(): Promise<void> {
    // If the story or the host is gone, so are its processes.
    await this.options
      .call('story.stop', { story: this.options.story, withAgents: true })
      .then(() => this.pages.draw(false))
      .catch(() => undefined);
  }

  private setState(state: RunReport['state']): void {
    this.report.state = state;
    this.changed.emit();
  }
}
