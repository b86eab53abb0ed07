import type { KindOfEvent } from './kind.js';
import { abridgeParameters, intentDetail, intentTitle, redactParameters } from './shared.js';

export const intentKind: KindOfEvent<'intent'> = {
  rowKind: 'intent',
  wording: ({ outcome, nth, intent, url }) => ({
    mark: outcome,
    title: intentTitle(intent),
    label: outcome === 'reused' ? `reused ×${nth}` : outcome,
    detail: intentDetail(intent, outcome === 'reused' ? null : url),
  }),
  abridge: abridgeParameters,
  redact: redactParameters,
};
