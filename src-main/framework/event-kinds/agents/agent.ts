import { unchanged, type KindOfEvent } from '../kind.js';
import { moduleLabel } from '../shared.js';

export const agentKind: KindOfEvent<'agent'> = {
  rowKind: 'instance',
  wording: ({ url }) => ({ mark: 'none', title: moduleLabel(url), label: 'agent', detail: '' }),
  abridge: unchanged,
  redact: unchanged,
};
