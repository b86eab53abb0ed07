import type { Module } from '../../protocol/schemas/modules.js';
import type { Frame } from '../../protocol/schemas/stage.js';
import type { InstancePath, SurfaceRelation } from '../../protocol/values.js';
import { laneOf } from '../paths.js';

const TICKER_HEIGHT = 0.15;
const COMMENTS_WIDTH = 0.3;
/** More surfaces than this would be too narrow to use, so the least recently focused are hidden. */
const MOST_IN_A_ROW = 3;
const ON_TOP_INSET = 0.1;

export interface Placeable {
  path: InstancePath;
  pattern: Module['compositionPattern'];
  relation: SurfaceRelation;
  /** The number of the event that last focused the surface. */
  focusedAt: number;
}

/** Lays surfaces out as a story shell would. A surface that is hidden behind others gets no frame. */
export function layOut<T extends Placeable>(surfaces: T[]): Map<T, Frame> {
  const byLane = new Map(surfaces.map((surface) => [laneOf(surface.path), surface]));
  const parentOf = (surface: T): T | undefined => byLane.get(laneOf(surface.path.slice(0, -1)));
  const ancestry = (surface: T | undefined): T[] =>
    surface ? [surface, ...ancestry(parentOf(surface))] : [];
  const newestFirst = (group: T[]): T[] => [...group].sort((a, b) => b.focusedAt - a.focusedAt);
  const lastFocused = (group: T[]): T[] => {
    const kept = newestFirst(group).slice(0, MOST_IN_A_ROW);
    return group.filter((surface) => kept.includes(surface));
  };

  const frames = new Map<T, Frame>();
  const share = (
    group: T[],
    area: Frame,
    axis: 'x' | 'y',
    weightOf: (surface: T) => number = () => 1,
  ): void => {
    const size = axis === 'x' ? 'width' : 'height';
    const total = group.reduce((sum, surface) => sum + weightOf(surface), 0);
    let start = area[axis];
    for (const surface of group) {
      const frame = { ...area, [axis]: start, [size]: (area[size] * weightOf(surface)) / total };
      frames.set(surface, frame);
      start += frame[size];
    }
  };

  const tickers = lastFocused(surfaces.filter(({ pattern }) => pattern === 'ticker'));
  const comments = lastFocused(surfaces.filter(({ pattern }) => pattern === 'comments-right'));
  const height = tickers.length > 0 ? 1 - TICKER_HEIGHT : 1;
  const width = comments.length > 0 ? 1 - COMMENTS_WIDTH : 1;
  share(tickers, { x: 0, y: height, width: 1, height: TICKER_HEIGHT }, 'x');
  share(comments, { x: width, y: 0, width: COMMENTS_WIDTH, height }, 'y');

  // Each sequential surface starts a new screen. Only the screen that has the focus is shown.
  const ordinary = surfaces.filter(({ pattern }) => pattern === null);
  const screenOf = (surface: T | undefined): T | undefined =>
    ancestry(surface).find(({ relation }) => relation.arrangement === 'sequential');
  const screen = screenOf(newestFirst(ordinary)[0]);
  const present = ordinary.filter((surface) => screenOf(surface) === screen);
  const floats = (surface: T): boolean =>
    surface.relation.arrangement === 'ontop' &&
    present.some((other) => other !== surface && other.relation.arrangement !== 'ontop');
  const area = { x: 0, y: 0, width, height };
  const emphasisOf = (surface: T): number =>
    ancestry(surface).reduce((product, { relation }) => product * (relation.emphasis ?? 1), 1);
  share(lastFocused(present.filter((surface) => !floats(surface))), area, 'x', emphasisOf);

  for (const surface of present.filter(floats)) {
    const parent = parentOf(surface);
    if (parent && parent.focusedAt > surface.focusedAt) continue;
    const under = (parent && frames.get(parent)) ?? area;
    const scale = 1 - 2 * ON_TOP_INSET;
    frames.set(surface, {
      x: under.x + under.width * ON_TOP_INSET,
      y: under.y + under.height * ON_TOP_INSET,
      width: under.width * scale,
      height: under.height * scale,
    });
  }
  return frames;
}
