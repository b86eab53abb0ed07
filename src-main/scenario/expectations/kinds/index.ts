import type { ExpectationKey } from '../../../scenario-format/definition.js';
import type { KindOfExpectation } from '../kind.js';
import { answeredExpectation } from './answered.js';
import { brieflyExpectation } from './briefly.js';
import { failsExpectation } from './fails.js';
import { intentsExpectation } from './intents.js';
import { lineExpectation } from './line.js';
import { linksExpectation, ownLinksExpectation } from './links.js';
import { logExpectation } from './log.js';
import { moduleExpectation } from './module.js';
import { outcomeExpectation } from './outcome.js';
import { pagesExpectation } from './pages.js';
import { patternExpectation } from './pattern.js';
import { processExpectation } from './process.js';
import { resultExpectation } from './result.js';
import { soundExpectation } from './sound.js';
import { stateExpectation } from './state.js';
import { tapsExpectation } from './taps.js';
import { textExpectation } from './text.js';
import { viewExpectation } from './view.js';

/** They are judged, described and recorded in this order. */
const KINDS = {
  answered: answeredExpectation,
  sound: soundExpectation,
  outcome: outcomeExpectation,
  module: moduleExpectation,
  process: processExpectation,
  fails: failsExpectation,
  state: stateExpectation,
  intents: intentsExpectation,
  taps: tapsExpectation,
  result: resultExpectation,
  links: linksExpectation,
  ownLinks: ownLinksExpectation,
  briefly: brieflyExpectation,
  view: viewExpectation,
  pages: pagesExpectation,
  text: textExpectation,
  line: lineExpectation,
  pattern: patternExpectation,
  log: logExpectation,
};

export type Expected<Key extends ExpectationKey> = Parameters<(typeof KINDS)[Key]['observe']>[0];

const KINDS_BY_KEY: { [Key in ExpectationKey]: KindOfExpectation<Key, Expected<Key>> } = KINDS;

export const EXPECTATION_KEYS = Object.keys(KINDS) as ExpectationKey[];

export const isExpectationKey = (key: unknown): key is ExpectationKey => Object.hasOwn(KINDS, String(key));

export function kindOfExpectation<Key extends ExpectationKey>(
  key: Key,
): KindOfExpectation<Key, Expected<Key>> {
  return KINDS_BY_KEY[key];
}
