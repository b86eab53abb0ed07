import {
  isRefusal,
  redeliveriesAfter,
  startStep,
  unlessRefused,
  type StartedStep,
} from '../automation/driver.js';
import { BEGINNING, Observer, type Mark } from '../automation/observer.js';
import { findPageFault } from '../automation/page-faults.js';
import { poll } from '../automation/poll.js';
import { titleOf } from '../automation/steps/index.js';
import { answerWith, placeOfThrow } from '../automation/thrown-place.js';
import { agentLane } from '../common/agent-lanes.js';
import { laneOf, pathOf } from '../framework/paths.js';
import { failureOf, StoryscopeError, type Failure } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import type { AddResult, Intent, Json, JsonObject } from '../protocol/values.js';
import { describeMismatch } from '../reports/summary.js';
import { ScenarioRun } from '../scenario/runner/run.js';
import { DEFAULT_TIMEOUT_MS, SCENARIO_VERSION, type Step } from '../scenario-format/definition.js';
import { planOfText } from '../scenario-format/expand-includes.js';
import { subjectOf } from '../scenario-format/steps.js';
import { deadlineIn } from '../timing/clock.js';
import { learnSecrets } from './known-secrets.js';
import { realPaths } from './name-hints.js';
import { asStep } from './test-steps.js';
import type { AddOptions } from './typed-controls.js';

/** Carries out a test's actions on one story, each as a test step. All the story's handles share it. */
export class StoryDriver {
  /** Where the story was when the latest action began. */
  latestAction: Promise<Mark> = Promise.resolve(BEGINNING);

  constructor(
    readonly call: Call,
    readonly story: string,
  ) {}

  observe(): Observer {
    return new Observer(this.call, this.story);
  }

  step<T>(title: string, action: Promise<T>): Promise<T> {
    const placed = action.catch(async (error: unknown) => {
      // The place goes in `cause`, because tests match the message.
      const place = error instanceof StoryscopeError && (await this.placeOf(error));
      if (place) error.cause = Object.assign(new Error(`Thrown at ${place}`), { stack: '' });
      throw error;
    });
    return asStep(title, placed, `story ${this.story}`);
  }

  /** The line of a module's own code that a failure comes from, if it is known. */
  async placeOf(failure: Failure): Promise<string | undefined> {
    if (isRefusal(failure)) return undefined;
    const events = await this.observe()
      .eventsSince(BEGINNING)
      .catch(() => []);
    return placeOfThrow(answerWith(events, failure));
  }

  /** `sender` is an instance's path, or empty for the console. */
  add(sender: string, name: string, intent: Intent, options?: AddOptions): Promise<AddResult> {
    return this.step(titleOfAdd('Add', sender, name, intent), this.deliver(sender, name, intent, options));
  }

  send(sender: string, name: string, intent: Intent, options?: AddOptions): Promise<void> {
    const sent = unlessRefused(this.deliver(sender, name, intent, options), this.observe());
    return this.step(titleOfAdd('Send to', sender, name, intent), sent);
  }

  ask(intent: Intent): Promise<Json> {
    const asked = this.deliver('', agentLane(''), intent).then(({ result }) => result);
    return this.step(`Ask ${intent?.action ?? intent?.handler}`, asked);
  }

  /** Waits for what the step acts on, and resolves to the module's answer. */
  perform(step: Step): Promise<Json> {
    return this.step(titleOf(step), this.carryOut(step));
  }

  /** Runs a scenario's step as a scenario would. Resolves to the variables that it saves. */
  async play(step: Step, variables: JsonObject): Promise<JsonObject> {
    const plan = planOfText(JSON.stringify({ version: SCENARIO_VERSION, variables, steps: [step] }));
    this.beginAction();
    const run = new ScenarioRun(plan, { call: this.call, story: this.story, attended: false, isPart: true });
    const played = run.advance().then(() => {
      const { failure, note = '' } = run.report.steps[0] ?? {};
      if (failure) throw new Error(`${describeMismatch(failure)}\n${note}`.trimEnd());
    });
    await this.step(run.report.steps[0]?.title ?? '', played);
    return Object.fromEntries(run.saved);
  }

  async control(story: 'stop' | 'resume'): Promise<void> {
    this.beginAction();
    await this.step(titleOf({ story }), this.call(`story.${story}`, { story: this.story }));
  }

  private deliver(sender: string, name: string, intent: Intent, options?: AddOptions): Promise<AddResult> {
    this.beginAction();
    return this.call('story.addModule', { story: this.story, as: pathOf(sender), name, intent, ...options });
  }

  /** A client's calls are taken in order, so the action need not wait for this. */
  private beginAction(): void {
    // The test may have changed the settings since its host started.
    learnSecrets(this.call).catch(() => undefined);
    this.latestAction = this.call('story.get', { story: this.story }).then(
      ({ events }) => ({ ...BEGINNING, seq: events }),
      () => BEGINNING,
    );
  }

  private async carryOut(step: Step): Promise<Json> {
    const observer = this.observe();
    const { since, answered } = await this.start(step, observer);
    this.latestAction = Promise.resolve({ ...BEGINNING, seq: since.seq });
    if (step.wait === false) return unlessRefused(answered, observer).then(() => null);
    const { result = null } = await answered;
    if (step.restart !== undefined) await awaitRedeliveries(observer, since);
    return result;
  }

  /** A step that cannot be done fails with the story's real paths. */
  private async start(step: Step, observer: Observer): Promise<StartedStep> {
    const explained = async (message: string): Promise<string> =>
      [message, await realPaths(observer, subjectOf(step) ?? '')].filter(Boolean).join('\n');
    const isPast = deadlineIn(DEFAULT_TIMEOUT_MS);
    const giveUp = async (): Promise<boolean> => isPast() || (await findPageFault(observer)) !== null;
    const started = await startStep(step, observer, { giveUp }).catch(async (error: unknown) => {
      if (error instanceof Error && failureOf(error).status === 'INVALID_STORY_ID')
        error.message = await explained(error.message);
      throw error;
    });
    if (!('missing' in started)) return started;
    throw new Error(await explained(describeMismatch((await findPageFault(observer)) ?? started.missing)));
  }
}

/** A test may send a wrong intent on purpose, so this reads no more of it than it must. */
function titleOfAdd(verb: string, sender: string, name: string, intent: Intent | undefined): string {
  return `${verb} ${laneOf([...pathOf(sender), String(name)])}: ${intent?.action ?? intent?.handler}`;
}

/** Unlike a scenario, a test does not fail here if an answer is an error. Its own matchers say that. */
async function awaitRedeliveries(observer: Observer, { seq }: Mark): Promise<void> {
  await poll(
    () => observer.history(),
    (history) => redeliveriesAfter(history, seq).every((event) => history.resultOf(event)),
    deadlineIn(DEFAULT_TIMEOUT_MS),
  );
}
