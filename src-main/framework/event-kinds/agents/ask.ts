import type { KindOfEvent } from '../kind.js';
import { abridgeParameters, intentDetail, intentTitle, redactParameters } from '../shared.js';

export const askKind: KindOfEvent<'ask'> = {
  rowKind: 'intent',
  wording: ({ intent, outcome }) => ({
    mark: outcome,
    title: intentTitle(intent),
    label: 'asked',
    detail: intentDetail(intent, null),
  }),
  abridge: abridgeParameters,
  redact: redactParameters,
};
