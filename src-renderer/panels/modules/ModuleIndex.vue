<script setup lang="ts">
import { Plus, Shapes, Zap } from '@lucide/vue';
import type { IndexEntry, IntentFilter } from '@protocol';
import { computed, ref } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace } from '../../state/workspace-store';
import EmptyState from '../../ui/EmptyState.vue';
import ListHeading from '../../ui/ListHeading.vue';
import { lastWord, matchesAll } from '../../ui/text';
import VirtualList from '../../ui/VirtualList.vue';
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
    .map(([action, declarers]) => ({
      action,
      names: [...new Set(declarers.map(({ entry }) => entry.name))],
    })),
);
const types = computed(() =>
  [...workspace.types.values()].filter(
    ({ name, modules: urls }) => !query.value || matchesAll(`${name} ${urls.join(' ')}`, query.value),
  ),
);
const shown = computed(() => ({ module: modules, action: actions, type: types })[by.value].value.length);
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
      <input
        v-model="query"
        class="field"
        type="search"
        aria-label="Filter modules"
        placeholder="Filter by URL, action or type"
      />
    </div>
    <EmptyState
      v-if="workspace.entries.length === 0 && stories.current?.readOnly"
      text="A trace needs no modules, and runs none."
    />
    <EmptyState
      v-else-if="workspace.entries.length === 0 && shown === 0"
      text="No modules yet. A .cmx or meta/module.json anywhere in this folder appears here at once."
    >
      <ActionButton class="btn" command="new-module">Create a module…</ActionButton>
    </EmptyState>
    <EmptyState v-else-if="shown === 0" text="Nothing matches." />
    <VirtualList
      v-else-if="by === 'module'"
      v-slot="{ item }"
      class="inset"
      label="Modules"
      :items="modules"
      :key-of="({ file, url }) => file ?? url"
      :row-height="42"
    >
      <ModuleRow :entry="item" />
    </VirtualList>
    <VirtualList
      v-else-if="by === 'type'"
      v-slot="{ item }"
      class="inset"
      label="Types"
      :items="types"
      :key-of="({ name }) => name"
      :row-height="42"
    >
      <TypeRow :type="item" />
    </VirtualList>
    <VirtualList
      v-else
      v-slot="{ item }"
      class="inset"
      label="Actions"
      :items="actions"
      :key-of="({ action }) => action"
      :row-height="42"
    >
      <button
        type="button"
        class="item action"
        :title="`Compose ${item.action}`"
        @click="compose.start(item.action)"
      >
        <span class="across">
          <span class="clip word">{{ lastWord(item.action) }}</span>
          <span class="soft clip" style="flex: 1">{{ item.names.slice(0, 6).join(', ') }}</span>
          <span class="tag grey">{{ item.names.length }}</span>
        </span>
        <code class="soft clip">{{ item.action }}</code>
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

.action {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  gap: 0;
}

.word {
  font-weight: 550;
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
