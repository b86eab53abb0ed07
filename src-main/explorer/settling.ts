// Waits after a move for its story to settle, and watches for a fault meanwhile.
import { blame } from '../automation/blame.js';
import type { Fault } from '../automation/faults.js';
import { StoryHistory } from '../automation/history.js';
import type { Observer } from '../automation/observer.js';
import { settleAnswers } from '../automation/settle.js';
import type { ExploredModule } from './context.js';
import type { ResponseTimes } from './response-times.js';

/** A handler is taken to wait for a person once its process has been idle for this long. */
const STALLED_MS = 30;
const MOST = { instances: 12, events: 5000 };

export class Settling {
  /** As of the last `refresh` or `settle`. */
  history = new StoryHistory();
  waived = 0;
  fault: Fault | undefined;
  /** The limit that the story has passed, if any. */
  exceeded: string | undefined;
  /** At the last `settle`, the modules were idle but had not answered. */
  isStalled = false;

  constructor(
    private readonly observer: Observer,
    private readonly subject: ExploredModule,
    private readonly times: ResponseTimes,
  ) {}

  get isOver(): boolean {
    return this.fault !== undefined || this.exceeded !== undefined;
  }

  async refresh(): Promise<void> {
    this.judge(await this.observer.history());
  }

  /** Once all processes have started, waits `patienceMs` at most for results, and then `graceMs` for idleness. */
  async settle(patienceMs: number, graceMs = this.times.graceMs(false)): Promise<void> {
    const { state } = await settleAnswers(this.observer, {
      patienceMs,
      graceMs,
      stalledMs: STALLED_MS,
      mayNeedInput: ({ unanswered }) => this.times.allWaitForInput(unanswered),
      giveUp: (history) => this.judge(history),
    });
    this.isStalled = state === 'waiting-for-input';
    if (state === 'busy' && !this.isOver && this.history.unanswered.length === 0) this.times.noteNeverIdle();
  }

  /** Returns whether the trial is over. */
  private judge(history: StoryHistory): boolean {
    this.subject.signal.throwIfAborted();
    this.history = history;
    const { fault, waived } = blame(history.faults, this.subject.waivers);
    this.fault = fault ?? this.fault;
    this.waived = waived;
    if (history.liveInstances > MOST.instances) this.exceeded = `over ${MOST.instances} processes`;
    if (history.events.length > MOST.events) this.exceeded = `over ${MOST.events} events`;
    return this.isOver;
  }
}
