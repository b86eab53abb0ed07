<script setup lang="ts">
import { lastWord } from '@common/text/names';
import { Plus, Shapes, Zap } from '@lucide/vue';
import type { EntityType, IndexEntry, IntentFilter } from '@protocol';
import { computed, ref } from 'vue';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import FilterField from '../../ui/fields/FilterField.vue';
import EmptyState from '../../ui/layout/EmptyState.vue';
import ListHeading from '../../ui/layout/ListHeading.vue';
import VirtualList from '../../ui/layout/VirtualList.vue';
import { matchesAll } from '../../ui/text';
import ModuleRow from './ModuleRow.vue';
import TypeRow from './TypeRow.vue';

const navigation = useNavigation();
const workspace = useWorkspace();
const compose = useComposeRequest();
const stories = useStories();
const query = ref('');
const by = computed(() => navigation.indexBy);

const wordsOf = ({ action, parameters }: IntentFilter): string =>
  `${action} ${parameters.map(({ types }) => types.join(' ')).join(' ')}`;
const matches = (entry: IndexEntry, filters: IntentFilter[]): boolean =>
  !query.value ||
  matchesAll(
    `${entry.url} ${entry.module?.suggestionHeadline ?? ''} ${filters.map(wordsOf).join(' ')}`,
    query.value,
  );

const modules = computed(() =>
  workspace.entries.filter((entry) => matches(entry, entry.module?.intentFilters ?? [])),
);
const actions = computed(() =>
  [...workspace.actions]
    .filter(([, declarers]) => declarers.some(({ entry, filter }) => matches(entry, [filter])))
    .map(([name, declarers]) => ({
      name,
      declarers: [...new Set(declarers.map(({ entry }) => entry.name))],
    })),
);
const types = computed(() =>
  [...workspace.types.values()].filter(
    ({ name, modules: urls }) => !query.value || matchesAll(`${name} ${urls.join(' ')}`, query.value),
  ),
);

type Row = IndexEntry | EntityType | (typeof actions.value)[number];
const LISTS = {
  module: { label: 'Modules', rows: modules },
  action: { label: 'Actions', rows: actions },
  type: { label: 'Types', rows: types },
};
const rows = computed((): Row[] => LISTS[by.value].rows.value);
const keyOf = (row: Row): string => ('url' in row ? (row.file ?? row.url) : row.name);
</script>

<template>
  <section class="pane" style="container: index / inline-size" aria-label="Module index">
    <ListHeading title="Modules">
      <button
        v-for="grouping in ['action', 'type'] as const"
        :key="grouping"
        type="button"
        class="btn quiet small"
        :title="`By ${grouping}`"
        :aria-pressed="by === grouping"
        :aria-label="`By ${grouping}`"
        @click="navigation.go({ indexBy: by === grouping ? 'module' : grouping })"
      >
        <component :is="grouping === 'action' ? Zap : Shapes" class="tight" /><span class="roomy"
          >By {{ grouping }}</span
        >
      </button>
      <IconButton :icon="Plus" label="New module" command="new-module" />
    </ListHeading>
    <div class="search">
      <FilterField v-model="query" label="Filter modules" placeholder="Filter by URL, action or type" />
    </div>
    <EmptyState
      v-if="workspace.entries.length === 0 && stories.current?.readOnly"
      text="A trace needs no modules, and runs none."
    />
    <EmptyState
      v-else-if="workspace.entries.length === 0 && rows.length === 0"
      text="No modules yet. A .cmx or meta/module.json anywhere in this folder appears here at once."
    >
      <TextButton label="Create a module…" command="new-module" />
    </EmptyState>
    <EmptyState v-else-if="rows.length === 0" text="Nothing matches." />
    <VirtualList
      v-else
      :key="by"
      v-slot="{ item }"
      class="inset"
      :label="LISTS[by].label"
      :items="rows"
      :key-of="keyOf"
      :row-height="42"
    >
      <ModuleRow v-if="'url' in item" :entry="item" />
      <TypeRow v-else-if="'modules' in item" :type="item" />
      <button
        v-else
        type="button"
        class="item two-lines"
        :title="`Compose ${item.name}`"
        @click="compose.start(item.name)"
      >
        <span class="across">
          <span class="clip medium">{{ lastWord(item.name) }}</span>
          <span class="soft clip grow">{{ item.declarers.slice(0, 6).join(', ') }}</span>
          <span class="tag grey">{{ item.declarers.length }}</span>
        </span>
        <code class="soft clip">{{ item.name }}</code>
      </button>
    </VirtualList>
  </section>
</template>

<style scoped>
.search {
  padding: 0 8px 6px;
}

.search .field {
  border-color: var(--border);
}

.tight {
  display: none;
}

@container index (max-width: 230px) {
  .tight {
    display: block;
  }

  .roomy {
    display: none;
  }
}
</style>
