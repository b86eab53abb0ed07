import { lifeAt, moduleColors } from '@common/instances';
import type { InstanceDescription, Life, StoryDescription, TimelineRow } from '@protocol';

export const ROW_HEIGHT = 30;
export const CONSOLE_WIDTH = 56;
/** Where a lifeline stops, above a mark that replaces it. */
const BREAK = 3;

export interface PlacedLane {
  instance: InstanceDescription;
  x: number;
}

export interface LaneLayout {
  lanes: Map<string, PlacedLane>;
  laneWidth: number;
  width: number;
  /** A module keeps one colour throughout a story, so a replacement changes the lifeline's. */
  colorOf(url: string): string;
}

export function layOutLanes(story: StoryDescription, room: number): LaneLayout {
  const laneWidth = Math.round(
    Math.max(84, Math.min(136, (room - CONSOLE_WIDTH) / Math.max(1, story.instances.length))),
  );
  const lanes = new Map(
    story.instances.map((instance, index) => [
      instance.lane,
      { instance, x: CONSOLE_WIDTH + (index + 0.5) * laneWidth },
    ]),
  );
  return {
    lanes,
    laneWidth,
    width: CONSOLE_WIDTH + Math.max(1, lanes.size) * laneWidth,
    colorOf: moduleColors(story),
  };
}

export interface Lifelines {
  color: string;
  /** A stub's lifeline is dashed: no process is behind it. */
  dashed: boolean;
  path: string;
}

/** The lives that end with their story or host, and have this row for it and none of their own. */
export function stoppedAt(row: TimelineRow, nextSeq: number, layout: LaneLayout): Map<Life, number> {
  const stopped = new Map<Life, number>();
  for (const { instance, x } of row.label === 'stopped' ? layout.lanes.values() : []) {
    const life = lifeAt(instance, row.seq);
    const isFolded = life?.to && life.to > row.seq && life.to < nextSeq;
    if (isFolded && (life.end === 'story-stopped' || life.end === 'host-closed')) stopped.set(life, x);
  }
  return stopped;
}

/** The lifelines that cross one row, as one SVG path for each look. */
export function lifelinesAt(
  row: TimelineRow,
  layout: LaneLayout,
  stopped: Map<Life, number>,
): Map<string, Lifelines> {
  const paths = new Map<string, Lifelines>();
  const draw = ({ url, runner }: Life, segment: string): void => {
    const look = { color: layout.colorOf(url), dashed: runner === 'stub' };
    const key = `${look.color}${look.dashed}`;
    paths.set(key, { ...look, path: (paths.get(key)?.path ?? '') + segment });
  };
  const middle = ROW_HEIGHT / 2;
  for (const [key, { instance, x }] of layout.lanes) {
    const before = lifeAt(instance, row.seq - 1);
    const after = lifeAt(instance, row.seq);
    // A replacement, restart or removal is logged just after the ending that it caused.
    const endedBy =
      key === row.lane && ['replaced', 'resumed', 'removed'].includes(row.mark) ? row.seq - 1 : row.seq;
    if (before && (before.to ?? Infinity) >= endedBy)
      draw(before, after === before ? `M${x} 0V${middle}` : `M${x - 6} ${BREAK - 1.5}h12`);
    if (after && (after.to ?? Infinity) > row.seq && !stopped.has(after))
      draw(after, `M${x} ${middle}V${ROW_HEIGHT}`);
  }
  return paths;
}
