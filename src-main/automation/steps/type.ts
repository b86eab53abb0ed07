import { quote } from '../../common/text/words.js';
import { escapeReferences, spell } from '../../scenario-format/variables.js';
import { prepareControl } from './controls.js';
import type { KindOfStep } from './kind.js';

export const typeStep: KindOfStep<'type'> = {
  title: ({ text, into }, subject) => `Type ${quote(String(text))} into ${quote(String(into))} in ${subject}`,
  needsRunning: true,
  prepare: ({ into, nth, text }, context) =>
    prepareControl({ name: spell(into), nth, text: spell(text) }, context),
  record(event, { lane, nameControl }) {
    if (event.kind !== 'tap' || !event.typed || event.page !== undefined) return undefined;
    const { name, nth } = nameControl(event);
    return { in: lane, into: name, nth, text: escapeReferences(event.value ?? '') };
  },
  toCall: ({ into, text, nth }, wait) => ({ method: 'type', values: [into, text], options: { nth, wait } }),
};
