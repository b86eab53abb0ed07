// How long each kind of wait gives a story to settle. The host says whether it has.
import type { Params, Result } from '../protocol/methods/index.js';
import { awakeTime } from '../timing/clock.js';
import type { StoryHistory } from './history.js';
import type { Observer } from './observer.js';

export type Settled = Result<'story.settle'>;

/** Quiet times cover work that a process does not count, such as hashing on Node's thread pool. */
export const SETTLE_BUDGETS = {
  /** Before a step gives up on something that is not yet as expected. */
  mismatch: { quietMs: 1000, stalledMs: 0, timeoutMs: 0 },
  /** The same before a change is accepted. It outlasts a tick of a timer that repeats each second. */
  change: { quietMs: 1100, stalledMs: 0, timeoutMs: 0, ignoreBackground: true },
  /** To learn whether anything is still to come of a step whose change is to be accepted. */
  rest: { stalledMs: 0, timeoutMs: 0, ignoreBackground: true },
  /** A view that is right may get one line more, and a module may go on after a wrong answer. */
  view: { timeoutMs: 300, ignoreSlow: true },
  /** A text that must not show may be on its way. */
  not: { stalledMs: 1000, timeoutMs: 1000, ignoreSlow: true },
  /** A view that a link's watcher shows comes just after a fresh instance's answer. */
  fresh: { quietMs: 150, stalledMs: 150, timeoutMs: 1500 },
  /** To learn what is busy now. */
  now: { stalledMs: 0, timeoutMs: 0 },
} satisfies Record<string, Omit<Params<'story.settle'>, 'story'>>;

export function settle(
  { call, story }: Observer,
  budget: keyof typeof SETTLE_BUDGETS,
  ignoreBackground?: boolean,
): Promise<Settled> {
  return call('story.settle', { story, ignoreBackground, ...SETTLE_BUDGETS[budget] });
}

/** How long a module that stays busy gets: after its answer, and while it may be waiting for a person. */
export const LINGERING_MS = { answered: 1500, offering: 3000 };
/** The caller sees the story's events this often while the story is busy. */
const LOOK_MS = 20;

export interface AnswerWait {
  /** How long answers are waited for, once all processes have started. */
  patienceMs: number;
  /** How long busy modules get after the last answer. */
  graceMs: number;
  /** A handler that may wait for a person is taken to do so after this long at rest. */
  stalledMs?: number;
  mayNeedInput(history: StoryHistory): boolean | Promise<boolean>;
  giveUp(history: StoryHistory): boolean | Promise<boolean>;
}

/** Waits for a story's answers and then for its modules to be idle, or until they seem to wait for a person. */
export async function settleAnswers(observer: Observer, wait: AnswerWait): Promise<Settled> {
  const { call, story } = observer;
  let startedAt = awakeTime();
  let answeredAt: number | undefined;
  for (;;) {
    const settled = await call('story.settle', {
      story,
      stalledMs: wait.stalledMs,
      timeoutMs: LOOK_MS,
      ignoreSlow: true,
    });
    const history = await observer.history();
    if ((await wait.giveUp(history)) || settled.state === 'idle') return settled;
    const now = awakeTime();
    if (history.isStarting) startedAt = now;
    if (history.unanswered.length === 0) {
      answeredAt = Math.max(answeredAt ?? now, startedAt);
      if (now - answeredAt >= wait.graceMs) return settled;
      continue;
    }
    const hasPaused = settled.state === 'waiting-for-input' || now - startedAt > LINGERING_MS.offering;
    if (now - startedAt >= wait.patienceMs || (hasPaused && (await wait.mayNeedInput(history))))
      return settled;
  }
}
