import type { EventOf } from '../../../protocol/schemas/events.js';
import type { KindOfEvent } from '../kind.js';

const withoutContent = (event: EventOf<'reading'>): EventOf<'reading'> => ({
  ...event,
  lines: [],
  picture: undefined,
});

export const readingKind: KindOfEvent<'reading'> = {
  rowKind: 'page',
  wording: ({ page }) => ({ mark: 'none', title: page, label: 'page shows', detail: '' }),
  abridge: withoutContent,
  redact: withoutContent,
};
