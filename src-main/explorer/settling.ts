// Waits after a move for its story to come to rest, and watches for a fault meanwhile.
import { FaultReader, type Fault } from '../automation/faults.js';
import { BEGINNING, type Observer } from '../automation/observer.js';
import { Progress } from '../automation/pending-deliveries.js';
import { retry } from '../automation/retry.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Subject } from './context.js';
import { kindOf, type Habits } from './response-times.js';

const LONGEST_PAUSE_MS = 20;
/** A handler that waits for a person has shown what it will once its process has been at rest for this long. */
const STALLED_MS = 30;
const MOST = { instances: 12, events: 5000 };

export class Settling {
  readonly faults: FaultReader;
  readonly progress = new Progress();
  events: StoryEvent[] = [];
  fault: Fault | undefined;
  /** Set if the story has outgrown what an exploration allows. */
  excess: string | undefined;
  /** When last asked, the modules owed an answer and had no work in hand. */
  isStalled = false;

  constructor(
    private readonly observer: Observer,
    private readonly subject: Subject,
    private readonly habits: Habits,
  ) {
    this.faults = new FaultReader(subject.waivers);
  }

  get isOver(): boolean {
    return this.fault !== undefined || this.excess !== undefined;
  }

  async look(): Promise<void> {
    this.subject.signal.throwIfAborted();
    this.events = await this.observer.eventsSince(BEGINNING);
    this.fault ??= this.faults.read(this.events);
    const { states } = this.progress.read(this.events);
    const live = [...states.values()].filter((state) => state === 'starting' || state === 'running');
    if (live.length > MOST.instances) this.excess = `over ${MOST.instances} processes`;
    if (this.events.length > MOST.events) this.excess = `over ${MOST.events} events`;
  }

  /** Waits for the answers, for `patienceMs` from when all processes have started, and then for the modules to be idle. */
  async settle(patienceMs: number, graceMs = this.habits.graceMs(false)): Promise<void> {
    const { habits } = this;
    const { call, story } = this.observer;
    let started = performance.now();
    let answered = undefined as number | undefined;
    let worked = performance.now();
    const isUnsettled = async (): Promise<boolean> => {
      const { idle, stalled } = await call('story.idle', { story });
      await this.look();
      const now = performance.now();
      const { unanswered } = this.progress;
      this.isStalled = stalled;
      if (this.isOver || idle) return false;
      if (!stalled) worked = now;
      if (this.progress.isStarting) started = now;
      if (unanswered.length > 0) {
        const isPatient = unanswered.every((one) => habits.patient.has(kindOf(one)));
        return now - started < patienceMs && !(isPatient && now - worked > STALLED_MS);
      }
      answered = Math.max(answered ?? now, started);
      if (now - answered < graceMs) return true;
      habits.outlastedGrace();
      return false;
    };
    await retry(
      async () => (await isUnsettled()) || null,
      () => false,
      LONGEST_PAUSE_MS,
    );
  }
}
