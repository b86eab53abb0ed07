<script setup lang="ts">
import { Bug, CirclePause } from '@lucide/vue';
import type { Intent, Json, StoryDescription } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useWholeEvents } from '../../bus/use-whole-events';
import ActionButton from '../../controls/ActionButton.vue';
import JsonDialog from '../../controls/JsonDialog.vue';
import TextButton from '../../controls/TextButton.vue';
import { useDebugger } from '../../state/debugger-store';
import { useDialogs } from '../../state/dialogs-store';
import { useSelection } from '../../state/selection-store';
import { useSources } from '../../state/sources-store';
import { useToasts } from '../../state/toasts-store';

const props = defineProps<{ story: StoryDescription }>();
const bus = useBus();
const dialogs = useDialogs();
const toasts = useToasts();
const selection = useSelection();
const sources = useSources();
const devTools = useDebugger();
const fetchWhole = useWholeEvents();

/** The selected one, if it is held; else the one that has waited longest. */
const held = computed(
  () => props.story.held.find(({ seq }) => seq === selection.current?.seq) ?? props.story.held[0],
);
const paused = computed(() =>
  props.story.instances
    .filter(
      ({ lane, inspector, state }) =>
        inspector !== null && (state === 'starting' || props.story.paused.includes(lane)),
    )
    .slice(0, 3)
    .map((instance) => ({
      ...instance,
      frame: props.story.pausedAt?.find(({ lane }) => lane === instance.lane)?.frame,
    })),
);

async function edit(seq: number): Promise<void> {
  const story = props.story.id;
  const event = await fetchWhole(story, seq);
  dialogs.show(JsonDialog, {
    title: 'Edit the held intent',
    description: 'It goes to the module that was already chosen, so it has to suit that one.',
    action: 'Continue',
    value: event?.kind === 'intent' ? event.intent : undefined,
    save: (intent: Json) => bus.call('breakpoint.continue', { story, seq, intent: intent as Intent }),
  });
}

const settle = (method: 'breakpoint.continue' | 'breakpoint.reject', seq: number): Promise<unknown> =>
  bus.call(method, { story: props.story.id, seq });
</script>

<template>
  <div
    v-for="{ seq, lane } in held ? [held] : []"
    :key="seq"
    class="banner amber"
    role="group"
    aria-label="Held intent"
  >
    <CirclePause />
    <span class="grow clip" role="status"
      >An intent to <b>{{ lane }}</b> is held{{
        story.held.length > 1 ? `, and ${story.held.length - 1} more` : ''
      }}.</span
    >
    <TextButton class="small" label="Inspect" @click="selection.jumpTo(seq)" />
    <TextButton class="small" label="Edit…" :run="() => edit(seq)" />
    <TextButton class="small" label="Reject" :run="() => settle('breakpoint.reject', seq)" />
    <TextButton class="small primary" label="Continue" :run="() => settle('breakpoint.continue', seq)" />
  </div>
  <div
    v-for="{ lane, path, inspector, state, frame } in paused"
    :key="lane"
    class="banner violet"
    role="group"
    :aria-label="state === 'starting' ? 'Waiting for a debugger' : 'Paused in a handler'"
  >
    <Bug />
    <span v-if="state === 'starting'" class="grow clip" :title="inspector ?? ''">
      <b>{{ lane }}</b> waits for a debugger at <code>{{ inspector }}</code>
    </span>
    <span v-else class="grow clip">
      <b>{{ lane }}</b> is paused {{ frame ? 'at' : 'in its handler' }}
      <ActionButton v-if="frame?.origin === 'source'" class="link mono" :run="() => sources.open(frame)">
        {{ frame.file }}:{{ frame.line }}
      </ActionButton>
      <code v-else-if="frame">{{ frame.file }}:{{ frame.line }}</code>
    </span>
    <TextButton class="small" label="Copy address" :run="() => toasts.copy(inspector ?? '', 'the address')" />
    <TextButton class="small" :label="devTools.label" :run="() => devTools.show(story.id, path)" />
    <TextButton
      class="small primary"
      label="Continue"
      :run="() => bus.call('debugger.continue', { story: story.id, path })"
    />
  </div>
</template>
