import { unchanged, type KindOfEvent } from './kind.js';

export const storyEventKind: KindOfEvent<'story'> = {
  rowKind: 'story',
  wording: ({ state }) => ({ mark: 'none', title: 'story', label: state, detail: '' }),
  abridge: unchanged,
  redact: unchanged,
};
