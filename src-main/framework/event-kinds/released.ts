import type { KindOfEvent } from './kind.js';
import { abridgeParameters, intentDetail, intentTitle, redactParameters } from './shared.js';

export const releasedKind: KindOfEvent<'released'> = {
  rowKind: 'intent',
  wording: ({ intent, edited }) => ({
    mark: 'note',
    title: intentTitle(intent),
    label: edited ? 'edited' : 'continued',
    detail: intentDetail(intent, null),
  }),
  abridge: abridgeParameters,
  redact: redactParameters,
};
