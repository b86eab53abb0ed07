import type { KindOfEvent } from './kind.js';
import { abridgeFailure } from './previews.js';

export const threwKind: KindOfEvent<'threw'> = {
  rowKind: 'link',
  wording: () => ({ mark: 'crashed', title: 'watcher', label: 'failed', detail: '' }),
  abridge: abridgeFailure,
  redact: (event) => ({ ...event, thrown: undefined }),
};
