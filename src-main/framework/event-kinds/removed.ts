import { unchanged, type KindOfEvent } from './kind.js';

export const removedKind: KindOfEvent<'removed'> = {
  rowKind: 'instance',
  wording: ({ path }) => ({ mark: 'removed', title: path.at(-1) ?? '', label: 'removed', detail: '' }),
  abridge: unchanged,
  redact: unchanged,
};
