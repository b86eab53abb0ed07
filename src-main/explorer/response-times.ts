// What an exploration learns of a module's pace, so that it waits no longer than it must.
import { LINGERING_MS } from '../automation/settle.js';
import { laneOf } from '../framework/paths.js';
import { isDelivery, isSettlement, type Delivery } from '../framework/state/launches.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import { awakeBetween } from '../timing/clock.js';

/** The waits for a module that is never idle, such as a clock: between two moves, and after the last. */
const NEVER_IDLE_MS = { between: 30, last: 400 };
const LEAST_PATIENCE_MS = 400;

export const kindOfDelivery = (delivery: Delivery): string =>
  `${delivery.path.length} ${delivery.kind === 'tap' ? `tap ${delivery.id}` : `${delivery.url} ${delivery.intent.action}`}`;

export class ResponseTimes {
  /** Kinds of delivery that were answered without a tap. */
  readonly answersAlone = new Set<string>();
  /** Kinds whose answer waits for a person, as a picker's does. */
  readonly waitsForInput = new Set<string>();
  /** Once one hang is found, the next does not get the full timeout. */
  hasHung = false;
  private slowestMs = 0;
  private neverIdle = 0;

  /** How long to wait for an answer before suspecting that none will come. */
  get patienceMs(): number {
    return Math.max(LEAST_PATIENCE_MS, 3 * this.slowestMs);
  }

  /** Whether an intent to the module waits for a person. Such intents cannot be sent one after the other. */
  waitsForPeople(url: string): boolean {
    return [...this.waitsForInput].some((kind) => kind.startsWith(`1 ${url} `));
  }

  allWaitForInput(deliveries: Delivery[]): boolean {
    return deliveries.every((delivery) => this.waitsForInput.has(kindOfDelivery(delivery)));
  }

  graceMs(isLast: boolean): number {
    if (this.neverIdle < 2) return LINGERING_MS.answered;
    return isLast ? NEVER_IDLE_MS.last : NEVER_IDLE_MS.between;
  }

  noteNeverIdle(): void {
    this.neverIdle++;
  }

  /** Ignores a result that came after a later move, since it may have waited for that move. */
  learn(events: StoryEvent[]): void {
    const open = new Map<number, Delivery>();
    const running = new Map<string, number>();
    for (const event of events) {
      if (
        event.kind === 'tap' ||
        ((event.kind === 'intent' || event.kind === 'ask') && event.from.length === 0)
      )
        open.clear();
      if (isDelivery(event)) open.set(event.seq, event);
      if (event.kind === 'instance' && event.state === 'running') running.set(laneOf(event.path), event.time);
      const delivery = isSettlement(event) && !event.error ? open.get(event.settles) : undefined;
      if (!delivery) continue;
      this.answersAlone.add(kindOfDelivery(delivery));
      const began = Math.max(delivery.time, running.get(laneOf(delivery.path)) ?? 0);
      this.slowestMs = Math.max(this.slowestMs, awakeBetween(began, event.time));
    }
  }
}
