// A wrong value may only be late, so a step waits until its story has settled. This spares most steps that wait.
import { settle } from '../../automation/settle.js';
import { isAnswered, verbsOf } from '../../scenario-format/steps.js';
import { awakeTime } from '../../timing/clock.js';
import type { WrongStep } from '../runner/run.js';

/** How long a story that is never idle must have no event, before a known change is taken. */
const QUIET_MS = 300;

/** What the runs of one update have learned by waiting in full. */
export class Experience {
  /** The changes that were still there after a full wait. */
  readonly lasting = new Set<string>();
  /** For each action that was waited for, whether all that it led to had come by the time its story was idle. */
  readonly promptActions = new Map<string, boolean>();
  /** The modules that were still busy at the end of a full wait. */
  readonly restless = new Set<string>();
  /** The changes that came out the same in a replay. */
  readonly steady = new Set<string>();
}

async function actionOf({ action: { step, lane }, observer }: WrongStep): Promise<string> {
  const { add, tap, type, press, setLink } = step;
  const what = add?.action ?? tap?.list ?? tap?.on ?? type?.into ?? press?.key ?? setLink?.name;
  return JSON.stringify([(await observer.history()).urlOf(lane), verbsOf(step), what]);
}

/** Whether only the handler's own answer is wrong, which no waiting can change. */
function isOnlyTheAnswer({ action: { step, lane, answer }, mismatches }: WrongStep): boolean {
  return (
    isAnswered(step) &&
    answer.result !== undefined &&
    mismatches.every(
      (mismatch) => mismatch.lane === lane && mismatch.key?.[0] === 'result' && !mismatch.doubt,
    )
  );
}

/** The wait of one step, until it is revised. */
export class Wait {
  private isCutShort = false;
  /** The story's latest event, since when that has been so, and whether the story has been found idle since. */
  private latest = { seq: -1, since: 0, isIdle: false };

  constructor(private readonly experience: Experience) {}

  /** Whether the step is sure to stay wrong. `changesOf` gives the changes that would make it right, if any would. */
  async isOver(wrong: WrongStep, changesOf: () => Promise<string[] | undefined>): Promise<boolean> {
    this.isCutShort = isOnlyTheAnswer(wrong) || (await this.hasRested(wrong, changesOf));
    return this.isCutShort;
  }

  /** Learns from a wait that has run its course. */
  async end(wrong: WrongStep, changes: string[]): Promise<void> {
    if (this.isCutShort) return;
    const { lasting, promptActions, restless } = this.experience;
    const history = await wrong.observer.history();
    const { activities } = await settle(wrong.observer, 'rest');
    for (const { lane } of activities) restless.add(history.urlOf(lane));
    for (const change of changes) lasting.add(change);
    const action = await actionOf(wrong);
    if (!promptActions.has(action) && this.latest.isIdle) promptActions.set(action, true);
  }

  private async hasRested(
    wrong: WrongStep,
    changesOf: () => Promise<string[] | undefined>,
  ): Promise<boolean> {
    const { lasting, promptActions, restless } = this.experience;
    const { observer, mismatches } = wrong;
    const action = await actionOf(wrong);
    const history = await observer.history();
    const seq = history.events.at(-1)?.seq ?? 0;
    if (seq !== this.latest.seq) {
      if (this.latest.isIdle) promptActions.set(action, false);
      this.latest = { seq, since: awakeTime(), isIdle: false };
    }
    if (!this.latest.isIdle) {
      const { state, activities } = await settle(observer, 'rest');
      // The step was looked at before this, so it is the next look that counts.
      this.latest.isIdle = state === 'idle' && (await observer.mark()).seq === seq;
      const isUsual = state === 'busy' && activities.every(({ lane }) => restless.has(history.urlOf(lane)));
      if (!isUsual || activities.length === 0 || awakeTime() - this.latest.since < QUIET_MS) return false;
    }
    if (promptActions.get(action) === false) return false;
    if (this.latest.isIdle && promptActions.has(action) && mismatches.every(({ at }) => at !== undefined))
      return true;
    const changes = (await changesOf()) ?? [];
    return changes.length > 0 && changes.every((change) => lasting.has(change));
  }
}
