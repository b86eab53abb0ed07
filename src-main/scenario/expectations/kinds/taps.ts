import { matches, type TextPattern } from '../../../automation/match.js';
import { listOf } from '../../../common/text/words.js';
import type { EventOf, StoryEvent } from '../../../protocol/schemas/events.js';
import type { Json } from '../../../protocol/values.js';
import type { Expectation } from '../../../scenario-format/definition.js';
import { inWords, valueInWords } from '../../../scenario-format/sentences.js';
import { escapeReferences } from '../../../scenario-format/variables.js';
import type { KindOfExpectation } from '../kind.js';
import { compared, latestOf } from '../observations.js';
import { reviseValue } from '../revising/revise-value.js';
import { does, readValue } from './shared.js';

export interface ExpectedTap {
  id: TextPattern;
  value?: unknown;
}

function pageTapsIn(events: StoryEvent[]): EventOf<'tap'>[] {
  return events.filter((event) => event.kind === 'tap').filter(({ page }) => page !== undefined);
}

const asSeen = ({ id, pageValue }: EventOf<'tap'>): { id: string; value?: Json } =>
  pageValue === undefined ? { id } : { id, value: pageValue };

export const tapsExpectation: KindOfExpectation<'taps', ExpectedTap[]> = {
  read: readValue,
  observe(expected, { instance, events }) {
    const all = pageTapsIn(events);
    // A page may also tap by itself at any time, as one that polls does.
    const named = all.filter((tap) => expected.some(({ id }) => matches(id, tap.id)));
    const actual = (named.length > 0 ? named : all).map(asSeen);
    return [{ ...compared('taps', expected, instance && actual), at: latestOf(events, 'tap') }];
  },
  describe(taps, isDenied) {
    const each = taps.map(
      ({ id, value }) => inWords(id) + (value === undefined ? '' : ` with ${valueInWords(value, true)}`),
    );
    const words = each.length > 0 ? `the tap ${listOf(each, 'and')}` : 'no tap';
    return [{ keys: [['taps']], words: `${does('get', isDenied)} ${words} from its page` }];
  },
  revise: (written, { actual, revising }) => ({
    taps: reviseValue(written, actual, revising) as Expectation['taps'],
  }),
  record({ events, isSentByStep, wasPageAtRest }) {
    const [gesture] = events;
    // How often a page taps for typing or scrolling depends on a person's pace.
    if (!isSentByStep || gesture?.kind !== 'gesture' || !['tap', 'press'].includes(gesture.action))
      return undefined;
    // A later tap may be the end of an earlier step's work, which a replay would wait for.
    const all = pageTapsIn(events);
    const isSure = (tap: EventOf<'tap'>): boolean => tap.immediate ?? (wasPageAtRest && !tap.unprompted);
    const taps = all.filter((tap) => all.every((other) => other.id !== tap.id || isSure(other)));
    return taps.length > 0 ? escapeReferences(taps.map(asSeen)) : undefined;
  },
  toMatchers: (taps) => [['toHaveJustTapped', taps]],
};
