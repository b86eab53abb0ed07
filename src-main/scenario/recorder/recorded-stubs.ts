import type { StoryHistory } from '../../automation/history.js';
import { groupBy } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { thrownIn } from '../../framework/running/rejection.js';
import { LONGEST_STUB_DELAY_MS } from '../../protocol/limits.js';
import type { Stub } from '../../protocol/schemas/debugging.js';
import type { EventOf } from '../../protocol/schemas/events.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import type { Recording } from './recorded-expectations.js';
import { isRejectedAtBreakpoint } from './recorded-health.js';

type Delivery = EventOf<'intent' | 'redelivery' | 'ask'>;

/** Undefined if the module itself gave no answer. */
function answerTo(delivery: Delivery, history: StoryHistory): Stub | undefined {
  const event = history.resultOf(delivery);
  if (!event || event.error?.status === 'MODULE_EXITED' || isRejectedAtBreakpoint(event, history))
    return undefined;
  const { path, result, error } = event;
  return error ? { error: thrownIn(path, error) ?? error.message } : { result };
}

/** Each module whose stub got an intent after the event `after`, with the answer that the stub gave. */
export function stubsOf(
  history: StoryHistory,
  after: number,
  nameOf: Recording['nameOf'],
  notes: Set<string>,
): Record<string, Stub> | undefined {
  const deliveries = history.events.filter(
    (event) => event.kind === 'intent' || event.kind === 'redelivery' || event.kind === 'ask',
  );
  const stubs = [...groupBy(deliveries, ({ url }) => url)].flatMap(([url, all]) => {
    const stubbed = all.filter(({ runner }) => runner === 'stub');
    const recorded = stubbed.filter(({ seq }) => seq > after);
    const name = recorded.length > 0 && nameOf(url);
    if (!name) return [];
    const answersTo = (some: Delivery[]): Stub[] => some.flatMap((one) => answerTo(one, history) ?? []);
    // A stub that has not answered is still waiting out its delay, and does so in a replay too.
    const [stub = { delayMs: LONGEST_STUB_DELAY_MS }] = answersTo(recorded);
    if (stubbed.length < all.length || answersTo(stubbed).some((answer) => !sameJson(answer, stub)))
      notes.add(
        `${name} was stubbed for part of the story, or its stub changed. A scenario has one stub throughout, so it may need editing.`,
      );
    return [[name, escapeReferences(stub)] as const];
  });
  return stubs.length > 0 ? Object.fromEntries(stubs) : undefined;
}
