import { preview } from '../value-words.js';
import type { KindOfEvent } from './kind.js';
import { abridgeIfAny } from './previews.js';

export const tapKind: KindOfEvent<'tap'> = {
  rowKind: 'stage',
  wording: ({ label, typed, value, pageValue }) => ({
    mark: 'tap',
    title: label,
    label: typed ? 'typed' : 'tapped',
    detail: typed ? (value ?? '') : preview(pageValue),
  }),
  abridge: (event) => ({ ...event, pageValue: abridgeIfAny(event.pageValue) }),
  redact: (event) => ({ ...event, pageValue: undefined }),
};
