import { toList } from '@common/collections';
import { STRING_TYPE } from '@common/string-type';
import type { Parameter } from '@protocol';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useQuery } from '../../bus/use-query';
import { useDrafts } from '../../state/drafts-store';
import { useToasts } from '../../state/toasts-store';
import type { Composition } from './composition';

/** As many as fit above the sent intents in the History menu. */
const MOST_DISPLACED = 10;
const MOST_RECENT_VALUES = 8;

/** What the composer held before: intents that were sent, and drafts that another intent displaced. */
export const useIntentHistory = defineStore('intent-history', () => {
  const toasts = useToasts();
  const drafts = useDrafts().ofKind<Composition[]>('displaced');
  const { data, refresh } = useQuery('intent.history', {});
  const sent = computed(() => data.value?.intents ?? []);
  /** Newest first. */
  const displaced = computed(() => drafts.get('all') ?? []);

  function keep(draft: Composition): void {
    const copy = { ...draft, parameters: [...draft.parameters], relation: { ...draft.relation } };
    drafts.set('all', [copy, ...displaced.value].slice(0, MOST_DISPLACED));
    toasts.tell('What you had typed is kept under History.');
  }

  function remove(draft: Composition): void {
    const others = displaced.value.filter((other) => other !== draft);
    drafts.set('all', others);
  }

  /** Values sent before with this type: those under the same name first. */
  function recentValues(name: string, type: string): Parameter[] {
    const all = sent.value.flatMap(({ intent }) => Object.entries(intent.parameters ?? {}));
    const fitting = all.filter(
      ([, { type: given, value }]) =>
        value !== undefined && toList(given ?? (typeof value === 'string' ? STRING_TYPE : '')).includes(type),
    );
    const ordered = [...fitting.filter(([key]) => key === name), ...(type === STRING_TYPE ? [] : fitting)];
    const distinct = new Map(ordered.map(([, { value }]) => [JSON.stringify(value), { value }]));
    return [...distinct.values()].slice(0, MOST_RECENT_VALUES);
  }

  return { sent, displaced, refresh, keep, remove, recentValues };
});
