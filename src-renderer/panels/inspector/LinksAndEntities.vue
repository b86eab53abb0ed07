<script setup lang="ts">
import { Pencil } from '@lucide/vue';
import type { Json } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import IconButton from '../../controls/IconButton.vue';
import JsonDialog from '../../controls/JsonDialog.vue';
import { useDialogs } from '../../state/dialogs-store';
import { useStories } from '../../state/stories-store';
import JsonTree from '../../ui/values/JsonTree.vue';
import LinkItem from './LinkItem.vue';
import SuggestButton from './SuggestButton.vue';

const MOST_LINKS = 60;

/** Shows the links and entities of one lane or of all. With `at`, it shows them read-only as of that event. */
const props = defineProps<{ story: string; lane?: string; at?: number }>();
const bus = useBus();
const dialogs = useDialogs();
const stories = useStories();
/** Another story may change an agent's links, and leave no event in this one. */
const hasAgents = computed(() => stories.current?.instances.some(({ agent }) => agent) === true);
const { data } = useQuery(
  'story.links',
  () => ({ story: props.story, lane: props.lane, at: props.at }),
  (changes) =>
    props.at === undefined && (stories.concerns(changes) || (hasAgents.value && changes.stories.length > 0)),
);
const readOnly = computed(() => props.at !== undefined || stories.current?.readOnly === true);
const then = computed(() => (props.at === undefined ? '' : ' then'));

async function editEntity(reference: string): Promise<void> {
  const { story } = props;
  const { data: value } = await bus.call('entity.get', { story, reference });
  dialogs.show(JsonDialog, {
    title: `Edit ${reference}`,
    description: 'Whoever watches a link that holds this entity hears of the change.',
    action: 'Write',
    value,
    save: (edited: Json) => bus.call('entity.set', { story, reference, data: edited }),
  });
}
</script>

<template>
  <section v-if="data" class="block" :aria-label="`Links${then}`">
    <h3 class="caption">Links{{ then }}</h3>
    <LinkItem
      v-for="link in data.links.slice(0, MOST_LINKS)"
      :key="`${link.own}/${link.lane}/${link.name}`"
      :story="story"
      :link="link"
      :read-only="readOnly"
      :with-lane="lane === undefined"
    />
    <p v-if="data.links.length === 0" class="soft">None. Each parameter of an intent is a link.</p>
    <p v-else-if="data.links.length > MOST_LINKS" class="soft">
      Select a lane's head for the links of that instance alone.
    </p>
  </section>
  <section v-if="data?.entities.length && lane === undefined" class="block" :aria-label="`Entities${then}`">
    <h3 class="caption">Entities{{ then }}</h3>
    <div
      v-for="{ reference, types, data: value } in [...data.entities].reverse()"
      :key="reference"
      role="group"
      :aria-label="reference"
    >
      <div class="across" style="gap: 4px">
        <code class="strong">{{ reference }}</code>
        <code class="soft grow clip" :title="types.join(', ')">{{ types.join(', ') }}</code>
        <SuggestButton :subject="reference" :values="() => ({ entity: { entity: reference } })" />
        <IconButton
          v-if="!readOnly"
          class="small"
          :icon="Pencil"
          :label="`Edit ${reference}`"
          :run="() => editEntity(reference)"
        />
      </div>
      <JsonTree :value="value" />
    </div>
  </section>
</template>
