// How a step finds a page's control. The bridge names controls by the same rule.
import type { Gesture, PageControl } from '../../protocol/schemas/pages.js';

/** The label of a box that scrolls, and has no name. */
export const UNNAMED_AREA = '(area)';

type Findable = Pick<PageControl, 'kind' | 'label'>;

/** The kinds of control that each action takes. A later group counts only after an earlier one. */
const KINDS: Record<Gesture['action'], PageControl['kind'][][]> = {
  tap: [['button', 'input'], ['text']],
  hover: [['button', 'input'], ['text']],
  press: [['button', 'input']],
  type: [['input']],
  scroll: [['area']],
  answer: [],
};

export interface Candidates<Control> {
  /** In the order in which `nth` counts them. */
  all: Control[];
  /** Without `nth`, the step means the first, unless this is set. */
  isAmbiguous: boolean;
}

export function candidatesFor<Control extends Findable>(
  action: Gesture['action'],
  controls: Control[],
  fits: (control: Control) => boolean,
): Candidates<Control> {
  const groups = KINDS[action]
    .map((kinds) => controls.filter((control) => kinds.includes(control.kind) && fits(control)))
    .filter((group) => group.length > 0);
  return { all: groups.flat(), isAmbiguous: (groups[0]?.length ?? 0) > 1 };
}
