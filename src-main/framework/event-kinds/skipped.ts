import type { KindOfEvent } from './kind.js';
import { abridgeIntent } from './previews.js';
import { intentDetail, intentTitle } from './shared.js';

export const skippedKind: KindOfEvent<'skipped'> = {
  rowKind: 'intent',
  wording: ({ call, sent, name }) => ({
    mark: 'note',
    title: sent ? intentTitle(sent) : [call, name].filter(Boolean).join(' '),
    label: 'skipped',
    detail: sent ? intentDetail(sent, null) : '',
  }),
  abridge: (event) => ({ ...event, sent: event.sent && abridgeIntent(event.sent) }),
  redact: (event) => ({ ...event, sent: event.sent && { ...event.sent, parameters: undefined } }),
};
