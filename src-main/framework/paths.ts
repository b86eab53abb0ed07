import type { InstancePath } from '../protocol/values.js';

/** A path as one string. A slash within a name is escaped, so no two paths share a lane. */
export function laneOf(path: InstancePath): string {
  return path.map((name) => name.replace(/[\\/]/g, '\\$&')).join('/');
}

export function pathOf(lane: string): InstancePath {
  return (lane.match(/(?:\\.|[^/\\])+/g) ?? []).map((name) => name.replace(/\\(.)/g, '$1'));
}
