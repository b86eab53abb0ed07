import type { EventOf } from '../../protocol/schemas/events.js';
import type { Wording } from './kind.js';
import { abridgeFailure } from './previews.js';
import { abridgeParameters, intentTitle, moduleLabel, redactParameters } from './shared.js';

type Refused = EventOf<'rejected' | 'ask-refused'>;

/** For an intent, and for an ask. */
export const rejectedKind = {
  rowKind: 'intent' as const,
  wording: ({ intent, resolution }: Refused): Wording => {
    const [first] = resolution?.rejected ?? [];
    const detail = first ? `${moduleLabel(first.url)} ${first.reasons[0]?.message}` : '';
    return { mark: 'rejected', title: intentTitle(intent), label: 'refused', detail };
  },
  abridge: <Event extends Refused>(event: Event): Event => abridgeFailure(abridgeParameters(event)),
  redact: redactParameters,
};
