import { laneOf } from '../framework/paths.js';
import { emptyState, fold, isLive } from '../framework/state/fold.js';
import { isDelivery, isSettlement, type Delivery } from '../framework/state/launches.js';
import type { InstanceState, Settlement, StoryEvent } from '../protocol/schemas/events.js';
import { faultOf, type ListedFault } from './faults.js';

/** A copy of one story's events, with the state that the host's own fold makes of them. */
export class StoryHistory {
  readonly events: StoryEvent[] = [];
  readonly faults: ListedFault[] = [];
  private readonly state = emptyState();
  private readonly deliveries = new Map<number, Delivery>();
  private readonly results = new Map<number, Settlement>();
  /** By lane. A redelivery counts. */
  private readonly latestIntents = new Map<string, number>();

  /** An event that it has already is ignored. */
  append(event: StoryEvent): void {
    if (event.seq <= this.state.seq) return;
    const delivery = isSettlement(event) ? this.deliveryOf(event) : undefined;
    const fault = faultOf(event, this.state, { delivery, hasLaterIntent: this.hasLaterIntent(delivery) });
    if (fault) this.faults.push(fault);
    fold(this.state, event);
    this.events.push(event);
    if (isSettlement(event)) this.results.set(event.settles, event);
    if (!isDelivery(event)) return;
    this.deliveries.set(event.seq, event);
    if (event.kind !== 'tap') this.latestIntents.set(laneOf(event.path), event.seq);
  }

  since(seq: number): StoryEvent[] {
    let start = this.events.length;
    while ((this.events[start - 1]?.seq ?? -Infinity) > seq) start--;
    return this.events.slice(start);
  }

  resultOf({ seq }: Delivery): Settlement | undefined {
    return this.results.get(seq);
  }

  deliveryOf({ settles }: Settlement): Delivery | undefined {
    return this.deliveries.get(settles);
  }

  stateOf(lane: string): InstanceState | undefined {
    return this.state.lanes.get(lane)?.state;
  }

  /** Of the module that runs in a lane, or that last did. */
  urlOf(lane: string): string {
    return this.state.lanes.get(lane)?.life.url ?? '';
  }

  get liveInstances(): number {
    return [...this.state.lanes.values()].filter(isLive).length;
  }

  get isStarting(): boolean {
    return [...this.state.lanes.values()].some(({ state }) => state === 'starting');
  }

  /** Leaves out a handler that waits for its child or for an agent, since it is not the one to blame. */
  get unanswered(): Delivery[] {
    const open = [...this.state.unsettled.keys()].flatMap((seq) => this.deliveries.get(seq) ?? []);
    const ancestors = new Set(
      open.flatMap(({ path }) => path.map((_, depth) => laneOf(path.slice(0, depth)))),
    );
    const asking = new Set(open.flatMap((delivery) => (delivery.kind === 'ask' ? [delivery.cause] : [])));
    return open.filter(({ path, seq }) => !ancestors.has(laneOf(path)) && !asking.has(seq));
  }

  private hasLaterIntent(delivery: Delivery | undefined): boolean {
    if (!delivery || delivery.kind === 'tap' || delivery.kind === 'ask') return false;
    return this.latestIntents.get(laneOf(delivery.path)) !== delivery.seq;
  }
}
