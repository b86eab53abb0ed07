<script setup lang="ts">
import { formatBytes, listOf, quote } from '@common/text/words';
import type { StorySummary } from '@protocol';
import { computed, ref, watch } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import FailureNote from '../../ui/status/FailureNote.vue';
import LongName from '../../ui/values/LongName.vue';
import { storyKind } from './story-kind';

const bus = useBus();
const toasts = useToasts();
const stories = useStories();

const idsOf = (list: StorySummary[]): string[] => list.map(({ id }) => id);
const stopped = computed(() => stories.list.filter(({ state }) => state === 'stopped'));
/** An opened trace may be all that is left of a run elsewhere, so it is deleted only if ticked by itself. */
const spent = computed(() => idsOf(stopped.value.filter(({ readOnly }) => !readOnly)));
const ticked = ref(spent.value);
const allTicked = computed({
  get: () => spent.value.length > 0 && spent.value.every((id) => ticked.value.includes(id)),
  set: (all) => {
    ticked.value = all ? [...new Set([...ticked.value, ...spent.value])] : [];
  },
});
let deleting = false;

// Measuring reads every log, so it is done again only when a story comes, goes, starts or stops.
const measured = useQuery('story.list', { sizes: true });
watch(
  () => JSON.stringify(stories.list.map(({ id, state }) => [id, state])),
  () => {
    const deletable = new Set(idsOf(stopped.value));
    ticked.value = ticked.value.filter((id) => deletable.has(id));
    if (!deleting) void measured.refresh();
  },
);
const sizes = computed(() => new Map(measured.data.value?.stories.map(({ id, bytes }) => [id, bytes])));
const bytesOf = (ids: string[]): number => ids.reduce((sum, id) => sum + (sizes.value.get(id) ?? 0), 0);
const largestFirst = computed(() => [...stories.list].sort((a, b) => bytesOf([b.id]) - bytesOf([a.id])));
const counted = ({ length }: string[]): string =>
  `${length.toLocaleString('en-US')} ${length === 1 ? 'story' : 'stories'}`;

async function deleteTicked(): Promise<void> {
  const deleted: string[] = [];
  const resumed: string[] = [];
  deleting = true;
  try {
    for (const story of [...ticked.value]) {
      if (!stories.list.some(({ id }) => id === story)) continue;
      // Deleting would stop a story that was resumed a moment ago, so the host is asked about each.
      if ((await bus.call('story.get', { story })).state === 'running') resumed.push(story);
      else if (ticked.value.includes(story)) {
        await bus.call('story.delete', { story });
        deleted.push(story);
      }
    }
  } finally {
    deleting = false;
    if (deleted.length > 0)
      toasts.tell(`Deleted ${counted(deleted)}, and freed ${formatBytes(bytesOf(deleted))}.`);
    if (resumed.length > 0)
      toasts.tell(`Kept what is running again: ${listOf(resumed.map(quote), 'and')}.`, true);
  }
}
</script>

<template>
  <ModalDialog
    title="Free up space"
    description="The ticked stories are deleted for good, with their timelines and logs. To delete a running story, stop it first."
    :action="ticked.length > 0 ? `Delete ${counted(ticked)}` : 'Delete'"
    danger
    :disabled="ticked.length === 0 || !measured.data.value"
    :submit="deleteTicked"
  >
    <FailureNote v-if="measured.error.value" :failure="measured.error.value" />
    <p v-else-if="!measured.data.value" class="note grey">Measuring…</p>
    <p v-else-if="stories.list.length === 0" class="note grey">There are no stories.</p>
    <div v-else class="outlined" @keydown.enter.prevent>
      <div class="across all">
        <label class="across grow" style="gap: 7px">
          <input
            v-model="allTicked"
            type="checkbox"
            :indeterminate="!allTicked && ticked.length > 0"
            :disabled="spent.length === 0"
          />All stopped stories
        </label>
        <span class="soft numeric" role="status"
          >Frees {{ formatBytes(bytesOf(ticked)) }} of {{ formatBytes(bytesOf(idsOf(stories.list))) }}</span
        >
      </div>
      <ul aria-label="Stories by size" tabindex="0">
        <li v-for="story in largestFirst" :key="story.id">
          <label class="item" :title="story.id">
            <input v-model="ticked" type="checkbox" :value="story.id" :disabled="story.state === 'running'" />
            <LongName class="grow" :name="story.id" />
            <span v-if="story.state === 'running'" class="tag green">running</span>
            <span v-else class="soft tiny">{{ storyKind(story) }}</span>
            <span class="numeric fixed size">{{
              sizes.has(story.id) ? formatBytes(bytesOf([story.id])) : '…'
            }}</span>
          </label>
        </li>
      </ul>
    </div>
  </ModalDialog>
</template>

<style scoped>
.all {
  height: 32px;
  padding: 0 11px;
  border-bottom: 1px solid var(--border);
}

ul {
  max-height: 40vh;
  padding: 3px;
  overflow: auto;
}

.size {
  width: 56px;
  text-align: right;
}
</style>
