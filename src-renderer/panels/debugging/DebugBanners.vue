<script setup lang="ts">
import { Bug, CirclePause } from '@lucide/vue';
import type { Intent, Json, StoryDescription } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useWholeEvents } from '../../bus/use-whole-events';
import { useDialogs } from '../../state/dialogs-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import JsonDialog from '../../ui/JsonDialog.vue';

const props = defineProps<{ story: StoryDescription }>();
const bus = useBus();
const dialogs = useDialogs();
const toasts = useToasts();
const selection = useSelection();
const fetchWhole = useWholeEvents();

/** The selected one, if it is held; else the one that has waited longest. */
const held = computed(
  () => props.story.held.find(({ seq }) => seq === selection.current?.seq) ?? props.story.held[0],
);
const paused = computed(() =>
  props.story.instances
    .filter(({ inspector, state }) => inspector !== null && state === 'starting')
    .slice(0, 3),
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

const settle = (method: 'breakpoint.continue' | 'breakpoint.reject', seq: number): Promise<void> =>
  toasts.attempt(() => bus.call(method, { story: props.story.id, seq }));
const devToolsUrl = (address: string): string =>
  `devtools://devtools/bundled/js_app.html?v8only=true&${address.replace('://', '=')}`;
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
    <button type="button" class="btn small" @click="selection.jumpTo(seq)">Inspect</button>
    <button type="button" class="btn small" @click="toasts.attempt(() => edit(seq))">Edit…</button>
    <button type="button" class="btn small" @click="settle('breakpoint.reject', seq)">Reject</button>
    <button type="button" class="btn small primary" @click="settle('breakpoint.continue', seq)">
      Continue
    </button>
  </div>
  <div
    v-for="{ lane, inspector } in paused"
    :key="lane"
    class="banner violet"
    role="group"
    aria-label="Waiting for a debugger"
  >
    <Bug />
    <span class="grow clip" :title="inspector ?? ''"
      ><b>{{ lane }}</b> waits for a debugger at <code>{{ inspector }}</code></span
    >
    <button
      type="button"
      class="btn small"
      @click="toasts.attempt(() => toasts.copy(inspector ?? '', 'the address'))"
    >
      Copy address
    </button>
    <button
      type="button"
      class="btn small"
      title="Paste it into Chrome's address bar"
      @click="
        toasts.attempt(() => toasts.copy(devToolsUrl(inspector ?? ''), 'the link. Paste it into Chrome'))
      "
    >
      Copy DevTools link
    </button>
  </div>
</template>
