import { append, compareText } from '@common/collections';
import type { Changes, IndexEntry, IntentFilter } from '@protocol';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useQuery } from '../bus/use-query';
import { mergeVariants } from './merge-variants';

export interface Declarer {
  entry: IndexEntry;
  filter: IntentFilter;
}

/** The workspace as the host last described it. */
export const useWorkspace = defineStore('workspace', () => {
  const isStale = (changes: Changes): boolean => changes.workspace;
  const info = useQuery('workspace.get', {}, isStale).data;
  const index = useQuery('index.list', {}, isStale).data;
  const diagnostics = useQuery('workspace.problems', {}, isStale).data;
  const listing = useQuery('file.list', {}, isStale).data;

  const typeList = useQuery('type.list', {}, isStale).data;
  const types = computed(() => new Map(typeList.value?.types.map((type) => [type.name, type])));

  const entries = computed(() =>
    [...(index.value?.entries ?? [])].sort((a, b) => compareText(a.name, b.name)),
  );
  const byUrl = computed(() => new Map([...entries.value].reverse().map((entry) => [entry.url, entry])));
  const problems = computed(() => diagnostics.value?.problems ?? []);
  const hasErrors = computed(() => problems.value.some(({ severity }) => severity === 'error'));
  const files = computed(() => listing.value?.files ?? []);
  const drafts = computed(() => listing.value?.drafts);

  /** Each declared action, in order, with the modules that declare it. */
  const actions = computed(() => {
    const declarers = new Map<string, Declarer[]>();
    for (const entry of entries.value) {
      for (const filter of mergeVariants(entry.module?.intentFilters ?? []))
        append(declarers, filter.action, { entry, filter });
    }
    return new Map([...declarers].sort(([a], [b]) => compareText(a, b)));
  });

  function nameOf(url: string): string {
    return byUrl.value.get(url)?.name ?? /([^/]*)#/.exec(url)?.[1] ?? url;
  }

  return { info, entries, byUrl, problems, hasErrors, files, drafts, actions, types, nameOf };
});
