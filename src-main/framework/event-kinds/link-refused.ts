import type { KindOfEvent } from './kind.js';
import { abridgeFailure, abridgeIfAny } from './previews.js';

export const linkRefusedKind: KindOfEvent<'link-refused'> = {
  rowKind: 'link',
  wording: ({ name, expected, actual }) => ({
    mark: 'rejected',
    title: name,
    label: 'refused',
    detail: expected ? `expected ${expected.join(' or ')}, got ${actual?.join(' or ')}` : '',
  }),
  abridge: (event) => abridgeFailure({ ...event, refused: abridgeIfAny(event.refused) }),
  redact: (event) => ({ ...event, refused: undefined }),
};
