import type { Json } from '../../../protocol/values.js';
import { valueInWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { reviseValue } from '../revising/revise-value.js';
import { does, readValue } from './shared.js';

export const resultExpectation: KindOfExpectation<'result', unknown> = {
  read: readValue,
  observe(expected, { answer, events }) {
    const doubt = answer.result === undefined && !answer.error ? 'awaited' : undefined;
    return [
      { ...compared('result', expected, answer.result), doubt, at: latestOf(events, 'result', 'answer') },
    ];
  },
  describe: (result, isDenied) => [
    { keys: [['result']], words: `${does('answer', isDenied)} ${valueInWords(result)}` },
  ],
  revise: (written, { actual, revising }) => ({ result: reviseValue(written, actual, revising) as Json }),
  // A restart's own result is null, whatever the handler returns.
  record: ({ sent, isSentByStep, answer }) =>
    isSentByStep && sent?.kind === 'redelivery' ? undefined : escapeReferences(answer.result),
  toMatchers: (result) => [['toHaveResult', result]],
};
