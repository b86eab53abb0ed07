import { preview } from '../value-words.js';
import type { KindOfEvent } from './kind.js';
import { abridgeFailure, abridgeIfAny } from './previews.js';

export const resultKind: KindOfEvent<'result'> = {
  rowKind: 'intent',
  wording: ({ error, result }) => ({
    mark: 'none',
    title: 'result',
    label: error ? 'failed' : 'handled',
    detail: preview(result),
  }),
  abridge: (event) =>
    abridgeFailure({ ...event, result: abridgeIfAny(event.result), refused: abridgeIfAny(event.refused) }),
  redact: (event) => ({ ...event, result: undefined, refused: undefined, thrown: undefined }),
};
