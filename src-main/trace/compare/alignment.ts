// Finds each event's partner in the other story, and puts the two stories in one order.
import { groupBy } from '../../common/collections.js';
import { align } from '../../common/diff/align.js';
import type { Comparable } from './comparable-events.js';

/** Past this many insertions and removals in one list, its events are paired by position. */
const MOST_EDITS = 500;

type Key = (item: Comparable) => string;

export interface Line {
  a?: Comparable;
  b?: Comparable;
}

function pair(ours: Comparable, theirs: Comparable): void {
  ours.partner = theirs;
  theirs.partner = ours;
}

/** The indexes of the longest sequence of keys that two lists share. */
function commonPlaces(a: string[], b: string[]): [number, number][] {
  const placesIn = (keys: string[], other: Set<string>): number[] =>
    keys.flatMap((key, index) => (other.has(key) ? [index] : []));
  const hunks = align(placesIn(a, new Set(b)), placesIn(b, new Set(a)), (x, y) => a[x] === b[y], MOST_EDITS);
  return hunks
    .filter(({ same }) => same || hunks.length === 1)
    .flatMap(({ before, after }) => before.map((x, index): [number, number] => [x, after[index] ?? -1]))
    .filter(([x, y]) => a[x] === b[y]);
}

/** Pairs, in their order, the events that are the same and only moved. */
function pairMoved(a: Comparable[], b: Comparable[], key: Key): void {
  const waiting = groupBy([...b].reverse(), key);
  for (const ours of a) {
    const theirs = waiting.get(key(ours))?.pop();
    if (!theirs) continue;
    pair(ours, theirs);
    ours.moved = true;
  }
}

/** Pairs the events that are equal by the first key, and then those between such pairs by the next key. */
function pairByKeys(a: Comparable[], b: Comparable[], [key, ...looser]: Key[], findsMoves = true): void {
  if (!key || a.length === 0 || b.length === 0) return;
  const gaps: [Comparable[], Comparable[]][] = [];
  let i = 0;
  let j = 0;
  for (const [x, y] of [...commonPlaces(a.map(key), b.map(key)), [a.length, b.length] as const]) {
    if (x > i || y > j) gaps.push([a.slice(i, x), b.slice(j, y)]);
    const ours = a[x];
    const theirs = b[y];
    if (ours && theirs) pair(ours, theirs);
    i = x + 1;
    j = y + 1;
  }
  if (findsMoves && gaps.length > 1) pairMoved(a.filter(isUnpaired), b.filter(isUnpaired), key);
  for (const [ours, theirs] of gaps)
    pairByKeys(ours.filter(isUnpaired), theirs.filter(isUnpaired), looser, false);
}

function pairByStream(
  a: Comparable[],
  b: Comparable[],
  keysFor: (ours: Comparable[], theirs: Comparable[]) => Key[],
): void {
  const streamOf = ({ role, stream, event }: Comparable): string =>
    // A parent's intents and a person's taps reach an instance in no fixed order, so each has its own stream.
    `${role}${role === 'delivery' && 'from' in event && event.from.length > 0 ? ' sent' : ''}\n${stream}`;
  const [x] = a;
  const [y] = b;
  // Most deliveries lead to their answer and to nothing else.
  if (a.length + b.length === 2 && x?.role === 'result' && y?.role === 'result') return pair(x, y);
  const others = groupBy(b, streamOf);
  for (const [stream, ours] of groupBy(a, streamOf)) {
    const theirs = others.get(stream) ?? [];
    pairByKeys(ours, theirs, keysFor(ours, theirs));
  }
}

const bySignature: Key = ({ signature }) => signature;
const DELIVERY_KEYS: Key[] = [
  bySignature,
  ({ event }) => {
    if ('intent' in event) return `intent ${event.intent.action}`;
    if (event.kind === 'tap') return `tap ${event.id}`;
    return '';
  },
  ({ event }) => String(event.kind === 'tap'),
];

/** Pairs the deliveries that have no cause, then the effects of each pair, and so on. */
function pairDeliveries(a: Comparable[], b: Comparable[]): void {
  const effectsA = groupBy(a, ({ cause }) => cause);
  const effectsB = groupBy(b, ({ cause }) => cause);
  const done = new Set<Comparable>();
  const descend = (): void => {
    // A cause comes before its effects, so one pass reaches every depth.
    for (const item of a) {
      if (!item.partner || done.has(item)) continue;
      done.add(item);
      const ours = effectsA.get(item);
      const theirs = effectsB.get(item.partner);
      if (ours && theirs)
        pairByStream(ours.filter(isUnpaired), theirs.filter(isUnpaired), () => DELIVERY_KEYS);
    }
  };
  const unpaired = (items: Comparable[], hasCause: boolean): Comparable[] =>
    items.filter(isUnpaired).filter(({ role, cause }) => role === 'delivery' && Boolean(cause) === hasCause);
  pairByStream(unpaired(a, false), unpaired(b, false), () => DELIVERY_KEYS);
  descend();
  // Outside a handler, a call's cause is the host's guess, which one run may have and the other not.
  pairByStream(unpaired(a, false), unpaired(b, true), () => [bySignature]);
  pairByStream(unpaired(a, true), unpaired(b, false), () => [bySignature]);
  descend();
}

const isUnpaired = ({ partner }: Comparable): boolean => partner === undefined;

/** The order of writes to one place decides what is there in the end, so it is kept. */
function pairWrites(a: Comparable[], b: Comparable[]): void {
  const inA = new Set(a);
  const byCause: Key = (item) =>
    String((inA.has(item) ? item.cause : item.cause?.partner)?.event.seq ?? -(item.cause?.event.seq ?? 0));
  pairByStream(a, b, (ours, theirs) =>
    // The views of an older trace have no causes.
    [ours, theirs].every((items) => items.some(({ cause }) => cause))
      ? [(item) => `${byCause(item)} ${item.signature}`, byCause, bySignature]
      : [bySignature, () => ''],
  );
}

/** Merges two stories into one list of lines. It keeps the order that both have, so causes come before effects. */
function merge(a: Comparable[], b: Comparable[]): Line[] {
  for (const items of [a, b]) {
    let count = 0;
    for (const item of items) item.unpairedBefore = isUnpaired(item) ? count++ : count;
  }
  const skipped = (from: Comparable, to: Comparable | undefined): number =>
    (to?.unpairedBefore ?? 0) - (from.unpairedBefore ?? 0);
  const lines: Line[] = [];
  /** How far the second story's clock is ahead, at the latest pair. */
  let lead = (b[0]?.event.time ?? 0) - (a[0]?.event.time ?? 0);
  for (let i = 0, j = 0; ;) {
    while (a[i]?.placed) i++;
    while (b[j]?.placed) j++;
    const x = a[i];
    const y = b[j];
    if (!x && !y) return lines;
    let takesA: boolean;
    if (!x || !y) takesA = x !== undefined;
    else if (isUnpaired(x) && isUnpaired(y)) takesA = x.event.time + lead <= y.event.time;
    else if (isUnpaired(x) || isUnpaired(y)) takesA = isUnpaired(x);
    else takesA = skipped(y, x.partner) <= skipped(x, y.partner);
    const line = takesA ? { a: x, b: x?.partner } : { a: y?.partner, b: y };
    if (line.a && line.b) lead = line.b.event.time - line.a.event.time;
    if (line.a) line.a.placed = true;
    if (line.b) line.b.placed = true;
    lines.push(line);
  }
}

export function alignStories(a: Comparable[], b: Comparable[]): Line[] {
  const isWrite = ({ role }: Comparable): boolean => role === 'write';
  const isNoWrite = (item: Comparable): boolean => !isWrite(item);
  pairDeliveries(a.filter(isNoWrite), b.filter(isNoWrite));
  pairWrites(a.filter(isWrite), b.filter(isWrite));
  return merge(a, b);
}
