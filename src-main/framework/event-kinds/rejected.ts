import type { KindOfEvent } from './kind.js';
import { abridgeFailure } from './previews.js';
import { abridgeParameters, intentTitle, moduleLabel, redactParameters } from './shared.js';

export const rejectedKind: KindOfEvent<'rejected'> = {
  rowKind: 'intent',
  wording: ({ intent, resolution }) => {
    const [first] = resolution?.rejected ?? [];
    const detail = first ? `${moduleLabel(first.url)} ${first.reasons[0]?.message}` : '';
    return { mark: 'rejected', title: intentTitle(intent), label: 'refused', detail };
  },
  abridge: (event) => abridgeFailure(abridgeParameters(event)),
  redact: redactParameters,
};
