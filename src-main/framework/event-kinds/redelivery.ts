import type { KindOfEvent } from './kind.js';
import { abridgeParameters, intentDetail, intentTitle, redactParameters } from './shared.js';

export const redeliveryKind: KindOfEvent<'redelivery'> = {
  rowKind: 'intent',
  wording: ({ intent, why, url }) => ({
    mark: 'resumed',
    title: intentTitle(intent),
    label: why,
    detail: intentDetail(intent, url),
  }),
  abridge: abridgeParameters,
  redact: redactParameters,
};
