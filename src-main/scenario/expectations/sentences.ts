// A step's expectations as a person would say them.
import { truncate } from '../../common/text/words.js';
import type { Path } from '../../diagnostics/source.js';
import type { StepReport } from '../../protocol/schemas/scenarios.js';
import type { Expectation, ExpectationKey, Step } from '../../scenario-format/definition.js';
import { inWords } from '../../scenario-format/sentences.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { keysIn } from './resolve.js';
import type { Phrase, Written } from './kind.js';
import { kindOfExpectation } from './kinds/index.js';

const LONGEST = 240;

export type Sentence = StepReport['claims'][number] & {
  /** The expectation that it is a part of, and the keys within that. */
  position: number;
  keys: Path[];
};

function phrasesOf(expectation: Expectation, isDenied: boolean): Phrase[] {
  return keysIn(expectation).flatMap(<Key extends ExpectationKey>(key: Key) =>
    kindOfExpectation(key).describe(expectation[key] as Written<Key>, isDenied, expectation),
  );
}

/** `subject` is the instance that the latest action was about. */
export function sentencesOf(step: Step, subject: string | undefined): Sentence[] {
  return expectationsOf(step).flatMap((expectation, position) => {
    const who = inWords(String(expectation.instance ?? subject ?? 'The step'));
    const denied = phrasesOf(expectation.not ?? {}, true).map((phrase): Phrase => ({
      ...phrase,
      keys: phrase.keys.map((key) => ['not', ...key]),
    }));
    return [...phrasesOf(expectation, false), ...denied]
      .sort((a, b) => Number(a.isLast ?? false) - Number(b.isLast ?? false))
      .map(({ keys, words, lines, isAboutStory }) => ({
        position,
        keys,
        words: isAboutStory ? words : truncate(`${who} ${words}`, LONGEST),
        lines,
      }));
  });
}
