// Waits after a move for its story to come to rest, and watches for a fault meanwhile.
import { blame } from '../automation/blame.js';
import type { Fault } from '../automation/faults.js';
import { StoryHistory } from '../automation/history.js';
import type { Observer } from '../automation/observer.js';
import { retry } from '../automation/retry.js';
import type { ExploredModule } from './context.js';
import { kindOfDelivery, type ResponseTimes } from './response-times.js';

const LONGEST_PAUSE_MS = 20;
/** A handler that waits for a person has shown what it will once its process has been at rest for this long. */
const STALLED_MS = 30;
const MOST = { instances: 12, events: 5000 };

export class Settling {
  /** As of the last look. */
  history = new StoryHistory();
  waived = 0;
  fault: Fault | undefined;
  /** Set if the story has outgrown what an exploration allows. */
  excess: string | undefined;
  /** When last asked, the modules owed an answer and had no work in hand. */
  isStalled = false;

  constructor(
    private readonly observer: Observer,
    private readonly subject: ExploredModule,
    private readonly times: ResponseTimes,
  ) {}

  get isOver(): boolean {
    return this.fault !== undefined || this.excess !== undefined;
  }

  async look(): Promise<void> {
    this.subject.signal.throwIfAborted();
    this.history = await this.observer.history();
    const { fault, waived } = blame(this.history.faults, this.subject.waivers);
    this.fault = fault ?? this.fault;
    this.waived = waived;
    if (this.history.liveInstances > MOST.instances) this.excess = `over ${MOST.instances} processes`;
    if (this.history.events.length > MOST.events) this.excess = `over ${MOST.events} events`;
  }

  /** Waits for the answers, for `patienceMs` from when all processes have started, and then for the modules to be idle. */
  async settle(patienceMs: number, graceMs = this.times.graceMs(false)): Promise<void> {
    const { times } = this;
    const { call, story } = this.observer;
    let started = performance.now();
    let answered: number | undefined;
    let worked = performance.now();
    const isUnsettled = async (): Promise<boolean> => {
      const { idle, stalled } = await call('story.idle', { story });
      await this.look();
      const now = performance.now();
      const { unanswered } = this.history;
      this.isStalled = stalled;
      if (this.isOver || idle) return false;
      if (!stalled) worked = now;
      if (this.history.isStarting) started = now;
      if (unanswered.length > 0) {
        const mayNeedInput = unanswered.every((one) => times.waitsForInput.has(kindOfDelivery(one)));
        return now - started < patienceMs && !(mayNeedInput && now - worked > STALLED_MS);
      }
      answered = Math.max(answered ?? now, started);
      if (now - answered < graceMs) return true;
      times.outlastedGrace();
      return false;
    };
    await retry(
      async () => (await isUnsettled()) || null,
      () => false,
      LONGEST_PAUSE_MS,
    );
  }
}
