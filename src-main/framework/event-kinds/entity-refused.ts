import { unchanged, type KindOfEvent } from './kind.js';
import { abridgeFailure, abridgeValue } from './previews.js';

export const entityRefusedKind: KindOfEvent<'entity-refused'> = {
  rowKind: 'link',
  wording: ({ types, error }) => ({
    mark: 'rejected',
    title: types.join(', '),
    label: 'refused',
    detail: error.message,
  }),
  abridge: (event) => abridgeFailure({ ...event, refused: abridgeValue(event.refused) }),
  // An entity belongs to the whole story.
  redact: unchanged,
};
