import { quote } from '../../common/text/words.js';
import { secretVariable } from '../../scenario-format/secret-references.js';
import { escapeReferences, spell } from '../../scenario-format/variables.js';
import { prepareControl } from './controls.js';
import type { KindOfStep } from './kind.js';
import { answerOf, describeWhich, gestureOf, namesOf } from './page-controls.js';

export const typeStep: KindOfStep<'type'> = {
  title: ({ text, into, within }, subject) =>
    `Type ${quote(String(text))} into ${quote(String(into))}${describeWhich({ within })} in ${subject}`,
  needsRunning: true,
  prepare({ into, within, nth, text: written, keyByKey, answer }, context) {
    const name = spell(into);
    const text = spell(written);
    const action = { action: 'type', text, keyByKey: keyByKey || undefined } as const;
    const isOnlyInPage = [within, action.keyByKey, answer].some((given) => given !== undefined);
    return prepareControl(
      { name, nth, text, isOnlyInPage, inPage: { name, within, nth, answer, action } },
      context,
    );
  },
  record(event, context) {
    const { lane, nameControl } = context;
    const gesture = gestureOf(event, 'type', context);
    if (gesture) {
      const { on = '', ...which } = namesOf(gesture, context);
      // A trace has only the name of a password.
      const text =
        gesture.text === undefined && gesture.secret
          ? secretVariable(gesture.secret)
          : escapeReferences(gesture.text ?? '');
      return {
        in: lane,
        into: on,
        ...which,
        text,
        answer: answerOf(gesture),
        keyByKey: (gesture.byHost && gesture.keyByKey) || undefined,
      };
    }
    if (event.kind !== 'tap' || !event.typed || event.page !== undefined) return undefined;
    const { name, nth } = nameControl(event);
    return { in: lane, into: name, nth, text: escapeReferences(event.value ?? '') };
  },
  toCall: ({ into, text, within, nth, keyByKey, answer }, wait) => ({
    method: 'type',
    values: [into, text],
    options: { within, nth, keyByKey, answer, wait },
  }),
};
