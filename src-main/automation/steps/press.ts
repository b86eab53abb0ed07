import { quote } from '../../common/text/words.js';
import { spell } from '../../scenario-format/variables.js';
import type { KindOfStep } from './kind.js';
import { answerOf, describeWhich, gestureOf, namesOf, prepareInPage } from './page-controls.js';

export const pressStep: KindOfStep<'press'> = {
  title: (press, subject) =>
    `Press ${String(press.key)}${press.on ? ` on ${quote(String(press.on))}${describeWhich(press)}` : ''} in ${subject}`,
  needsRunning: true,
  async prepare({ key, on, within, nth, answer }, context) {
    const action = { action: 'press', text: spell(key) } as const;
    const view = await context.observer.view(context.lane, true);
    return prepareInPage(view, { name: on && spell(on), within, nth, answer, action }, context);
  },
  record(event, context) {
    const gesture = gestureOf(event, 'press', context);
    return (
      gesture && {
        in: context.lane,
        key: gesture.text ?? '',
        ...namesOf(gesture, context),
        answer: answerOf(gesture),
      }
    );
  },
  toCall: ({ key, on, within, nth, answer }, wait) => ({
    method: 'press',
    values: [key],
    options: { on, within, nth, answer, wait },
  }),
};
