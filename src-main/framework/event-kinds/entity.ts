import { preview } from '../value-words.js';
import { unchanged, type KindOfEvent } from './kind.js';
import { abridgeValue } from './previews.js';

export const entityKind: KindOfEvent<'entity'> = {
  rowKind: 'link',
  wording: ({ reference, edited, data, types }) => ({
    mark: 'link',
    title: reference,
    label: edited ? 'edited' : 'entity',
    detail: `${preview(data)} · ${types.join(', ')}`,
  }),
  abridge: (event) => ({ ...event, data: abridgeValue(event.data) }),
  // An entity belongs to the whole story.
  redact: unchanged,
};
