import { UNNAMED_AREA } from '../../common/pages/find-controls.js';
import { quote } from '../../common/text/words.js';
import { spell } from '../../scenario-format/variables.js';
import { pagesOf } from '../view-lines.js';
import type { KindOfStep } from './kind.js';
import { gestureOf, namesOf, prepareInPage } from './page-controls.js';

export const scrollStep: KindOfStep<'scroll'> = {
  title: ({ on, to }, subject) =>
    `Scroll ${on && on !== UNNAMED_AREA ? `${quote(String(on))} ` : ''}to ${to} in ${subject}`,
  needsRunning: true,
  async prepare({ on, within, nth, to, across = 0 }, context) {
    const action = { action: 'scroll', at: { x: across, y: to } } as const;
    const view = await context.observer.view(context.lane, true);
    const hasArea = pagesOf(view).some(({ content }) => content?.controls?.some(({ label }) => label === on));
    // Which box scrolls is a matter of style, so without such an area it is the page that does.
    const name = on === UNNAMED_AREA && !hasArea ? undefined : on && spell(on);
    // Nor does it fail where another box has come to scroll too.
    const place = name === UNNAMED_AREA ? (nth ?? 1) : nth;
    return prepareInPage(
      view,
      { name, within: name === on ? within : undefined, nth: place, action },
      context,
    );
  },
  record(event, context) {
    const gesture = gestureOf(event, 'scroll', context);
    return (
      gesture && {
        in: context.lane,
        ...namesOf(gesture, context),
        to: gesture.at?.y ?? 0,
        across: gesture.at?.x || undefined,
      }
    );
  },
  toCall: ({ to, on, within, nth, across }) => ({
    method: 'scroll',
    values: [to],
    options: { on, within, nth, across },
  }),
};
