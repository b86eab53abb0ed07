import { plural } from '../../common/text/words.js';
import type { KindOfEvent } from './kind.js';
import { abridgeFailure } from './previews.js';
import { moduleLabel } from './shared.js';

const ENDINGS: Record<string, string> = {
  'story-stopped': 'with the story',
  'host-closed': 'when Storyscope closed',
  exited: 'by itself',
};

const AGENT_STARTS: Record<string, string> = {
  asked: 'for an ask',
  watched: 'for a watcher',
  eager: 'with the first story',
  crashed: 'again, after a crash',
};

export const instanceKind: KindOfEvent<'instance'> = {
  rowKind: 'instance',
  wording: ({ url, state, reason, others, unresponsive, paused, why }) => {
    const title = moduleLabel(url);
    const start = AGENT_STARTS[why ?? ''];
    if (start) return { mark: 'launched', title, label: 'started', detail: start };
    if (why) return { mark: 'resumed', title, label: why, detail: 'with no intent' };
    if (paused && unresponsive) return { mark: 'note', title, label: 'paused', detail: 'for a debugger' };
    if (paused) return { mark: 'note', title, label: 'continued', detail: '' };
    if (unresponsive)
      return { mark: 'note', title, label: 'unresponsive', detail: 'paused in a debugger, or busy' };
    if (unresponsive === false) return { mark: 'note', title, label: 'responsive', detail: '' };
    const detail = `${others ? `and ${plural(others, 'other')}, ` : ''}${ENDINGS[reason ?? ''] ?? ''}`;
    return { mark: state === 'failed' ? 'crashed' : 'stopped', title, label: state, detail };
  },
  abridge: abridgeFailure,
  redact: (event) => ({ ...event, thrown: undefined, node: undefined }),
};
