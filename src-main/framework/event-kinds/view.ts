import type { KindOfEvent } from './kind.js';

export const viewKind: KindOfEvent<'view'> = {
  rowKind: 'stage',
  wording: () => ({ mark: 'none', title: 'view', label: 'shown', detail: '' }),
  abridge: (event) => ({ ...event, view: [] }),
  redact: (event) => ({ ...event, view: [], overwrote: undefined }),
};
