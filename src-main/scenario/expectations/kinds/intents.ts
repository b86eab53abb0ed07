import { deliveriesTo } from '../../../automation/answers.js';
import { listOf } from '../../../common/text/words.js';
import { isObject, own, type Json, type Parameter } from '../../../protocol/values.js';
import type { Expectation } from '../../../scenario-format/definition.js';
import { inWords, valueInWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { reviseValue } from '../revising/revise-value.js';
import { does, readValue } from './shared.js';

function intentsInWords(intents: NonNullable<Expectation['intents']>): string {
  if (intents.length === 0) return 'no intent';
  return intents
    .map(({ action, handler, parameters = {} }) => {
      const values = Object.entries(parameters).map(([name, { value }]) =>
        value === undefined ? name : `${name} ${valueInWords(value, true)}`,
      );
      return `${inWords(action ?? handler ?? 'an intent')}${values.length > 0 ? ` with ${listOf(values, 'and')}` : ''}`;
    })
    .join(', then ');
}

/** An entity shows its data as `value`, and a file may not have both. */
function withoutReferences(intents: Json | undefined, written: Expectation['intents']): unknown {
  return (Array.isArray(intents) ? intents : []).map((intent, index) => {
    const { parameters, ...rest } = intent as Record<string, unknown>;
    const seen = Object.entries(isObject(parameters) ? parameters : {}).map(([name, parameter]) => {
      const byReference = own(written?.[index]?.parameters, name)?.entity !== undefined;
      return [name, { ...(parameter as object), [byReference ? 'value' : 'entity']: undefined }];
    });
    return { ...rest, parameters: seen.length > 0 ? (Object.fromEntries(seen) as unknown) : undefined };
  });
}

export const intentsExpectation: KindOfExpectation<'intents', unknown> = {
  read: readValue,
  async observe(expected, { observer, lane, instance, events }) {
    const received = await Promise.all(deliveriesTo(lane, events).map((event) => observer.spelledOut(event)));
    return [
      { ...compared('intents', expected, instance && received), at: latestOf(events, 'intent', 'ask') },
    ];
  },
  describe: (intents, isDenied) => [
    { keys: [['intents']], words: `${does('get', isDenied)} ${intentsInWords(intents)}` },
  ],
  revise: (written, { actual, revising }) => ({
    intents: reviseValue(written, withoutReferences(actual, written), revising) as Expectation['intents'],
  }),
  record({ lane, events, sent, isSentByStep, isRemoved, valueOf }) {
    const isOwnIntent = isSentByStep && (sent?.kind === 'intent' || sent?.kind === 'ask');
    if (isRemoved || isOwnIntent || !events.some(({ kind }) => kind === 'intent' || kind === 'ask'))
      return undefined;
    const asSeen = (parameter: Parameter): Parameter => ({
      type: parameter.entity === undefined ? parameter.type : undefined,
      value: escapeReferences(valueOf(parameter)),
    });
    const intents = deliveriesTo(lane, events).map(({ intent: { action, handler, parameters } }) => ({
      ...escapeReferences({ action, handler }),
      parameters:
        parameters &&
        Object.fromEntries(Object.entries(parameters).map(([name, parameter]) => [name, asSeen(parameter)])),
    }));
    return intents.length > 0 ? intents : undefined;
  },
  toMatchers: (intents) => [['toHaveJustReceived', intents]],
};
