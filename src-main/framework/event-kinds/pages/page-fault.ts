import type { KindOfEvent } from '../kind.js';
import { abridgeFailure } from '../previews.js';

export const pageFaultKind: KindOfEvent<'page-fault'> = {
  rowKind: 'page',
  wording: ({ page }) => ({ mark: 'rejected', title: page, label: 'page failed', detail: '' }),
  abridge: abridgeFailure,
  redact: (event) => ({ ...event, thrown: undefined }),
};
