// The tree of all that an event caused, with where the time went.
import type { Secrets } from '../../common/secrets/secrets.js';
import type { Effect, Effects } from '../../protocol/schemas/causes.js';
import type { EventOf, Settlement, StoryEvent } from '../../protocol/schemas/events.js';
import { laneOf, laneOfEvent } from '../paths.js';
import { isDelivery, isLaunch, isSettlement } from '../state/launches.js';
import { toRow } from './timeline-rows.js';

const MOST_EFFECTS = 200;
/** Effects have no index, so events are scanned. After the last result, this many more are scanned for late ones. */
const LATE_EVENTS = 2000;
const MOST_READ = 50_000;

interface Node {
  event: StoryEvent;
  children: Node[];
  settlement?: Settlement;
  /** The time when the event's instance connected, if that was after the event. */
  connectedAt?: number;
}

export interface EffectSource {
  hidden: Secrets;
  /** The events after the root, in order. */
  later: Iterable<StoryEvent>;
  settlementOf(seq: number): Settlement | undefined;
  /** The end time to use for deliveries that have no result yet. */
  now: number;
}

function isConnection(event: StoryEvent): event is EventOf<'instance'> {
  return (
    event.kind === 'instance' &&
    event.state === 'running' &&
    event.unresponsive === undefined &&
    event.why === undefined &&
    !event.inspector
  );
}

function buildTree(root: Node, { later }: EffectSource): boolean {
  const nodes = new Map([[root.event.seq, root]]);
  const pending = new Set(isDelivery(root.event) ? [root] : []);
  let latest = root.event.seq;
  for (const event of later) {
    if (pending.size === 0 && event.seq > latest + LATE_EVENTS) break;
    if (nodes.size >= MOST_EFFECTS || event.seq > root.event.seq + MOST_READ) return false;
    const settled = isSettlement(event) && nodes.get(event.settles);
    if (settled) {
      settled.settlement = event;
      latest = event.seq;
      pending.delete(settled);
    } else if (isConnection(event)) {
      for (const node of pending)
        if (laneOfEvent(node.event) === laneOf(event.path)) node.connectedAt ??= event.time;
    }
    // The `cause` of these two kinds is the intent that they continue, so they are no effect of it.
    const parent = event.kind !== 'redelivery' && event.kind !== 'released' && nodes.get(event.cause ?? 0);
    if (!parent) continue;
    const node = { event, children: [] };
    parent.children.push(node);
    latest = event.seq;
    nodes.set(event.seq, node);
    if (isDelivery(event)) pending.add(node);
  }
  return true;
}

function phasesOf({ event, settlement, connectedAt, children }: Node, now: number): Effect['phases'] {
  if (!isDelivery(event)) return [];
  const end = settlement?.time ?? now;
  const phases: Effect['phases'] = [];
  let at = event.time;
  const spend = (phase: Effect['phases'][number]['phase'], until: number): void => {
    const to = Math.min(until, end);
    if (to <= at) return;
    phases.push({ phase, from: at, to });
    at = to;
  };
  spend('launching', connectedAt ?? (isLaunch(event) ? end : at));
  const wasHeld = 'held' in event && event.held;
  if (wasHeld) spend('waiting', settlement?.waitedMs === undefined ? end : event.time + settlement.waitedMs);
  // If a handler returned before a child answered, the handler was not waiting for that child.
  const wasAwaited = (child: Node): boolean =>
    !settlement || settlement.error !== undefined || (child.settlement?.seq ?? Infinity) < settlement.seq;
  for (const child of children.filter((one) => isDelivery(one.event) && wasAwaited(one))) {
    spend('own', child.event.time);
    spend('waiting', child.settlement?.time ?? now);
  }
  spend('own', end);
  return phases;
}

export function effectsOf(event: StoryEvent, source: EffectSource): Effects {
  const root: Node = { event, children: [] };
  const isWhole = buildTree(root, source);
  const all: [Node, number][] = [];
  const visit = (node: Node, depth: number): void => {
    if (!isWhole && isDelivery(node.event)) node.settlement ??= source.settlementOf(node.event.seq);
    all.push([node, depth]);
    for (const child of node.children) visit(child, depth + 1);
  };
  visit(root, 0);
  const since = (time: number): number => Math.round((time - event.time) * 1000) / 1000;
  const effects = all.map(([node, depth]) => ({
    row: toRow(...source.hidden.mask([node.event, node.settlement] as const)),
    depth,
    start: since(node.event.time),
    phases: phasesOf(node, source.now).map(({ phase, from, to }) => ({
      phase,
      from: since(from),
      to: since(to),
    })),
  }));
  return { effects, cut: !isWhole };
}
