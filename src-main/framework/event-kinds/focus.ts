import { unchanged, type KindOfEvent } from './kind.js';

export const focusKind: KindOfEvent<'focus'> = {
  rowKind: 'stage',
  wording: ({ path }) => ({ mark: 'note', title: path.at(-1) ?? '', label: 'focused', detail: '' }),
  abridge: unchanged,
  redact: unchanged,
};
