import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { preview } from '../value-words.js';
import type { KindOfEvent } from './kind.js';
import { abridgeIfAny } from './previews.js';

export const linkKind: KindOfEvent<'link'> = {
  rowKind: 'link',
  wording: ({ name, pointer, own, content }) => ({
    mark: 'link',
    title: name + pointer,
    label: own ? 'own link' : 'link',
    detail:
      content.entity ??
      (preview(getAt(content.value, parsePointer(pointer.replace(/\/-$/, '')))) || 'erased'),
  }),
  abridge: (event) => ({ ...event, content: { ...event.content, value: abridgeIfAny(event.content.value) } }),
  redact: (event) => ({ ...event, content: {}, overwrote: undefined }),
};
