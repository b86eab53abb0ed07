import { sameJson } from '../../common/json/same-json.js';
import type { Breakpoint } from '../../protocol/schemas/debugging.js';
import type { InstancePath, Intent } from '../../protocol/values.js';
import { laneOf } from '../paths.js';

/** The breakpoints of all stories. A breakpoint's `name` is an instance's name or its whole path. */
export class Breakpoints {
  list: Breakpoint[] = [];

  set(breakpoint: Breakpoint, enabled: boolean): void {
    this.list = [
      ...this.list.filter((other) => !sameJson(other, breakpoint)),
      ...(enabled ? [breakpoint] : []),
    ];
  }

  holds(path: InstancePath, intent: Intent): boolean {
    return this.list.some(
      ({ action, name }) =>
        (action === undefined || action === intent.action) &&
        (name === undefined || name === path.at(-1) || name === laneOf(path)),
    );
  }
}
