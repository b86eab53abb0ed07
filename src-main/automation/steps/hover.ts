import { quote } from '../../common/text/words.js';
import { spell } from '../../scenario-format/variables.js';
import type { KindOfStep } from './kind.js';
import { describeWhich, gestureOf, namesOf, prepareInPage, WHOLE_PAGE } from './page-controls.js';

export const hoverStep: KindOfStep<'hover'> = {
  title: (hover, subject) => `Point at ${quote(String(hover.on))}${describeWhich(hover)} in ${subject}`,
  needsRunning: true,
  async prepare({ on, within, nth, at }, context) {
    const view = await context.observer.view(context.lane, true);
    return prepareInPage(view, { name: spell(on), within, nth, action: { action: 'hover', at } }, context);
  },
  record(event, context) {
    const gesture = gestureOf(event, 'hover', context);
    if (!gesture) return undefined;
    const { on = WHOLE_PAGE, ...which } = namesOf(gesture, context);
    return { in: context.lane, on, ...which, at: gesture.at };
  },
  toCall: ({ on, within, nth, at }) => ({ method: 'hover', values: [on], options: { within, nth, at } }),
};
