import type { Settlement } from '../../protocol/schemas/events.js';
import { preview } from '../value-words.js';
import type { Wording } from './kind.js';
import { abridgeFailure, abridgeIfAny } from './previews.js';

/** For a `result`, and for the `answer` to an ask, which has the same members. */
export const resultKind = {
  rowKind: 'intent' as const,
  wording: ({ error, result }: Settlement): Wording => ({
    mark: 'none',
    title: 'result',
    label: error ? 'failed' : 'handled',
    detail: preview(result),
  }),
  abridge: <Event extends Settlement>(event: Event): Event =>
    abridgeFailure({ ...event, result: abridgeIfAny(event.result), refused: abridgeIfAny(event.refused) }),
  redact: <Event extends Settlement>(event: Event): Event => ({
    ...event,
    result: undefined,
    refused: undefined,
    thrown: undefined,
  }),
};
