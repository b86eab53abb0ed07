import type { Span } from '@protocol';
import { ROW_HEIGHT } from './lanes';

export const SPAN_WIDTH = 7;
/** How far each handling stands from the one that it overlaps. */
export const SPAN_STEP = 9;
const MOST_LEVELS = 4;
const MIDDLE = ROW_HEIGHT / 2;

export interface PlacedSpan extends Span {
  /** 0 is on the lifeline. */
  level: number;
}

/** The part of a span that crosses one row. */
export interface Bar extends PlacedSpan {
  top: number;
  bottom: number;
}

/** Puts each span on the first level of its lane that is free. One that finds none is not drawn. */
export function placeSpans(spans: Span[]): PlacedSpan[] {
  const busyUntil = new Map<string, number[]>();
  return spans.flatMap((span) => {
    const levels = busyUntil.get(span.lane) ?? Array<number>(MOST_LEVELS).fill(0);
    busyUntil.set(span.lane, levels);
    const level = levels.findIndex((until) => until < span.from);
    if (level < 0) return [];
    levels[level] = span.to ?? Infinity;
    return [{ ...span, level }];
  });
}

/** An answer is no row, so its span ends in the row before it. Those that end in one row do so in their order. */
export function barsAt(spans: PlacedSpan[], seq: number, nextSeq: number): Bar[] {
  const crossing = spans.filter(({ from, to }) => from <= seq && (to ?? Infinity) > seq);
  const endings = crossing
    .flatMap(({ to }) => (to !== null && to < nextSeq ? [to] : []))
    .sort((a, b) => a - b);
  return crossing.map((span) => {
    const fromLast = endings.length - 1 - endings.indexOf(span.to ?? 0);
    const ends = fromLast < endings.length;
    return {
      ...span,
      // Past the row's edge, so that a bar's rounded ends show only where its span has them.
      top: span.from === seq ? MIDDLE : -SPAN_WIDTH,
      bottom: ends ? Math.max(MIDDLE + 9, ROW_HEIGHT - 2 - fromLast * 3) : ROW_HEIGHT + SPAN_WIDTH,
    };
  });
}
