// Writes what a trial played as a scenario, and replays that as `storyscope test` would.
import { blame } from '../automation/blame.js';
import type { Fault } from '../automation/faults.js';
import { Observer } from '../automation/observer.js';
import { Classifier } from '../automation/variable-values/classifier.js';
import { truncate } from '../common/text/words.js';
import { isSettlement } from '../framework/state/launches.js';
import { baseName } from '../manifest/naming.js';
import type { FindingKind } from '../protocol/schemas/exploring.js';
import { withSecretVariables } from '../scenario-format/secret-references.js';
import { withVersion } from '../scenario-format/versions.js';
import { ScenarioRun } from '../scenario/runner/run.js';
import { DEFAULT_TIMEOUT_MS, type Expectation, type Step } from '../scenario-format/definition.js';
import { toYaml } from '../scenario-format/editor/yaml-style.js';
import { planOfText } from '../scenario-format/expand-includes.js';
import { FINDING_TAG } from '../scenario-format/read-scenario.js';
import { isAnswered } from '../scenario-format/steps.js';
import { ANY, escapeReferences, mapStrings } from '../scenario-format/variables.js';
import { awakeBetween } from '../timing/clock.js';
import { laneFor, type ExploredModule } from './context.js';
import { stepForFile } from './controls.js';
import type { PerformedStep, Played } from './trial.js';

/** How often to try a finding that does not show in every run. */
export const ATTEMPTS = 10;
const LATE_MS = 350;

const HEADLINES: Record<FindingKind, string> = {
  crash: 'crashes',
  throw: 'throws',
  hang: 'hangs',
  contract: 'breaks a contract',
  race: 'has a race',
};

/** Whether the fault came so long after the last result that the usual wait could miss it. */
function isLate({ fault, events }: Played): boolean {
  const timeOf = (seq: number): number => events.find((event) => event.seq === seq)?.time ?? 0;
  const answer = events.filter((event) => isSettlement(event) && event.seq < (fault?.seq ?? 0)).at(-1);
  return (
    fault !== undefined && answer !== undefined && awakeBetween(answer.time, timeOf(fault.seq)) > LATE_MS
  );
}

export interface FindingDraft extends Pick<Fault, 'url' | 'message' | 'frame' | 'cause'> {
  kind: FindingKind;
  played: Played;
  /** For a race, what holds if the second intent waits for the first. */
  expected?: Expectation[];
  intermittent: boolean;
}

/** The runs that showed a race shared the date and the workspace's folder. A later run may not. */
function withoutToday(expected: Expectation[], classifier: Classifier): Expectation[] {
  return mapStrings(expected, (written) =>
    classifier.rewrite(written, ({ text, kind }) =>
      kind === 'path' || (classifier.isClockReading(text) && !classifier.wasSent(text)) ? ANY : undefined,
    ),
  ) as Expectation[];
}

function stepsOf(subject: ExploredModule, { kind, played, expected = [] }: FindingDraft): Step[] {
  const { steps, events } = played;
  const timeoutMs = kind !== 'hang' && isLate(played) ? DEFAULT_TIMEOUT_MS : undefined;
  const classifier = Classifier.of(events, subject.workspace);
  const wasAnswered = ({ seq }: PerformedStep, before: number): boolean =>
    events.some(
      (event) => isSettlement(event) && event.settles === seq && !event.error && event.seq < before,
    );
  return steps.map((performed, index) => {
    const { step, offered, noWait } = performed;
    const next = steps[index + 1];
    const written = offered
      ? stepForFile(offered, step.type?.text ?? '', classifier)
      : escapeReferences(step);
    if (noWait && next) return { ...written, wait: false };
    if (step.story === 'stop') return written;
    const wait = isAnswered(step) && !(next && wasAnswered(performed, next.seq)) ? false : undefined;
    if (next) return { ...written, wait, expect: { sound: true } };
    // A fix may remove the control that throws, and the scenario should then pass.
    for (const control of [written.tap, written.type]) if (control) control.optional = true;
    const own = withoutToday(expected, classifier).map(({ instance, ...rest }) =>
      instance === laneFor(subject) ? rest : { instance, ...rest },
    );
    const last: Expectation = kind === 'hang' ? { answered: true } : { sound: true };
    return { ...written, wait, timeoutMs, expect: own.length > 0 ? [last, ...own] : last };
  });
}

export function scenarioOf(subject: ExploredModule, draft: FindingDraft): string {
  const { url, kind, message, frame, played, intermittent } = draft;
  const stubs = played.events.flatMap((event) => {
    const stub =
      (event.kind === 'intent' || event.kind === 'ask') &&
      event.runner === 'stub' &&
      subject.switchedStub(event.url);
    return stub ? [[subject.nameOf(event.url), escapeReferences(stub)] as const] : [];
  });
  const scenario = {
    name: `${subject.nameOf(url)} ${HEADLINES[kind]}${frame ? ` at ${baseName(frame.file)}:${frame.line}` : ''}`,
    description: `${truncate(subject.secrets.maskMessage(message), 1000).replace(/\.?$/, '.')}${intermittent ? ' It shows only in some runs.' : ''} Found by exploring ${subject.name} with seed ${subject.seed}.`,
    tags: [FINDING_TAG],
    timeoutMs: subject.timeoutMs === DEFAULT_TIMEOUT_MS ? undefined : subject.timeoutMs,
    rows: intermittent ? Array.from({ length: ATTEMPTS }, (_, index) => ({ attempt: index + 1 })) : undefined,
    stubs: stubs.length > 0 ? Object.fromEntries(stubs) : undefined,
    steps: stepsOf(subject, draft),
  };
  const { stubs: written, steps } = withSecretVariables(scenario, subject.secrets);
  return toYaml(withVersion({ ...scenario, stubs: written, steps }));
}

/** Whether the finding's scenario fails, and for the same cause. */
export function reproduces(subject: ExploredModule, draft: FindingDraft): Promise<boolean> {
  const { call, waivers, signal } = subject;
  const plan = planOfText(scenarioOf(subject, draft));
  signal.throwIfAborted();
  return subject.inStory(async (story) => {
    const run = new ScenarioRun(plan, { call, story, attended: false, isPart: true });
    const abandon = (): void => void run.abandon();
    signal.addEventListener('abort', abandon);
    await run.advance().finally(() => signal.removeEventListener('abort', abandon));
    signal.throwIfAborted();
    const failed = run.report.steps.findIndex(({ failure }) => failure);
    const { fault } = blame((await new Observer(call, story).history()).faults, waivers);
    if (failed < 0) return false;
    if (fault) return fault.url === draft.url && fault.cause === draft.cause;
    return ['hang', 'race'].includes(draft.kind) && failed === plan.steps.length - 1;
  });
}
