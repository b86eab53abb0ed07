<script setup lang="ts">
import { Bug, Copy, Pencil, ScrollText, Sprout, X } from '@lucide/vue';
import type { Inspection, Json, Parameter, StoryEvent, StoryDescription } from '@protocol';
import { computed, ref, shallowRef } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useWholeEvents } from '../../bus/use-whole-events';
import { useComposeRequest } from '../../state/compose-request-store';
import { usePicking } from '../../state/picking-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useDebugger } from '../../state/use-debugger';
import { useWorkspace } from '../../state/workspace-store';
import DottedName from '../../ui/DottedName.vue';
import FailureNote from '../../ui/FailureNote.vue';
import IconButton from '../../ui/IconButton.vue';
import JsonTree from '../../ui/JsonTree.vue';
import ResolutionList from '../../ui/ResolutionList.vue';
import RunnerTag from '../../ui/RunnerTag.vue';
import { toneOf } from '../../ui/tones';
import ValueChanges from '../../ui/ValueChanges.vue';
import EffectsWaterfall from './EffectsWaterfall.vue';
import EventFacts from './EventFacts.vue';
import FreshComparison from './FreshComparison.vue';
import IntentDetails from './IntentDetails.vue';
import ReferredEntity from './ReferredEntity.vue';
import ThrownDetails from './ThrownDetails.vue';

/** Past this, where the time went is likelier to be the question than what was sent. */
const SLOW_MS = 500;

const props = defineProps<{ story: StoryDescription; inspection: Inspection }>();
const bus = useBus();
const devTools = useDebugger();
const toasts = useToasts();
const workspace = useWorkspace();
const selection = useSelection();
const picking = usePicking();
const compose = useComposeRequest();
const fetchWhole = useWholeEvents();

const whole = shallowRef<{ event?: StoryEvent; settlement?: StoryEvent }>();
const row = computed(() => props.inspection.row);
const event = computed(() => whole.value?.event ?? props.inspection.event);
const settlement = computed(() => {
  const found = whole.value?.settlement ?? props.inspection.settlement;
  return found?.kind === 'result' ? found : undefined;
});
const intent = computed(() => ('intent' in event.value ? event.value.intent : undefined));
const url = computed(() => ('url' in event.value ? event.value.url : null));
const resolution = computed(() => ('resolution' in event.value ? event.value.resolution : undefined));
const written = computed(() => {
  if (event.value.kind === 'link') return event.value.content.entity ?? event.value.content.value;
  if (event.value.kind === 'entity') return event.value.data;
  if (event.value.kind === 'view' && !hasPreviews.value) return event.value.view as Json;
  if (event.value.kind === 'tap') return event.value.pageValue;
  return undefined;
});
const writtenTitle = computed(() => (event.value.kind === 'tap' ? 'From the page' : 'Written'));
const refused = computed(() => ('refused' in event.value ? event.value.refused : settlement.value?.refused));
const thrown = computed(() => ('thrown' in event.value ? event.value.thrown : settlement.value?.thrown));
const isSlow = computed(() => row.value.pending || (row.value.durationMs ?? 0) > SLOW_MS);
/** Counts the clicks, so that each one sends again. */
const freshSends = ref(0);

/** A result may come after the event was loaded whole. */
const hasPreviews = computed(
  () =>
    props.inspection.abridged &&
    (!whole.value || (props.inspection.settlement !== null && !whole.value.settlement)),
);

/** A preview's parts are not the value's. */
const pickIn = (part: string): ReturnType<typeof picking.inEvent> =>
  hasPreviews.value ? undefined : picking.inEvent(row.value.seq, part);

async function loadWhole(): Promise<void> {
  const { settlement: brief } = props.inspection;
  if (!hasPreviews.value) return;
  whole.value = {
    event: await fetchWhole(props.story.id, row.value.seq),
    settlement: brief ? await fetchWhole(props.story.id, brief.seq) : undefined,
  };
}

async function resend(): Promise<void> {
  await loadWhole();
  const sent = event.value;
  if (intent.value && 'path' in sent)
    compose.load(intent.value, { name: sent.path.at(-1) ?? '', as: sent.path.slice(0, -1) });
}

async function wholeParameters(): Promise<Record<string, Parameter>> {
  await loadWhole();
  return intent.value?.parameters ?? {};
}

async function copyEvent(): Promise<void> {
  await loadWhole();
  await toasts.copy(JSON.stringify(event.value, null, 2), 'the event');
}

async function debug(): Promise<void> {
  const story = props.story.id;
  const path = props.story.instances.find(({ lane }) => lane === props.inspection.delivery?.lane)?.path;
  await bus.call('debugger.resend', { story, seq: row.value.seq });
  // A browser has the link in the banner that now shows.
  if (path && window.storyscope) await devTools.show(story, path);
}
</script>

<template>
  <div class="block">
    <div class="across">
      <span class="tag" :class="toneOf(row.mark)">{{ row.label }}</span>
      <h2 class="grow mono strong wrap"><DottedName :name="row.title" /></h2>
      <RunnerTag :runner="row.runner" />
      <IconButton class="small" :icon="X" label="Clear the selection" @click="selection.clear()" />
    </div>
    <EventFacts :story="story" :row="row" :event="event" :settlement="settlement" />
    <div class="across flow">
      <button v-if="intent" type="button" class="btn small" @click="toasts.attempt(resend)">
        <Pencil />Edit and resend
      </button>
      <button
        v-if="intent && event.kind !== 'rejected' && !story.readOnly"
        type="button"
        class="btn small"
        @click="freshSends++"
      >
        <Sprout />Send to a fresh instance
      </button>
      <button
        v-if="inspection.delivery && !story.readOnly"
        type="button"
        class="btn small"
        :title="`Send event ${inspection.delivery.seq} to ${inspection.delivery.lane} again, and pause in its handler`"
        @click="toasts.attempt(debug)"
      >
        <Bug />Debug this intent
      </button>
      <button type="button" class="btn small" @click="selection.showLogsAround(row.seq, row.time)">
        <ScrollText />Logs
      </button>
      <IconButton
        class="small"
        :icon="Copy"
        label="Copy the event as JSON"
        @click="toasts.attempt(copyEvent)"
      />
    </div>
    <FailureNote v-if="row.error && !thrown" :failure="row.error" />
    <p v-if="row.race" class="note amber">
      {{ row.race.message }}{{ row.race.kind === 'overtook' ? ',' : ', which was written for the later' }}
      <button type="button" class="link strong" @click="selection.jumpTo(row.race.seq)">
        event {{ row.race.seq }}</button
      >.
    </p>
    <p v-if="row.warning && !resolution?.mismatch" class="note amber">{{ row.warning }}</p>
    <p v-if="hasPreviews" class="note blue">
      Large values are shown as previews.
      <button type="button" class="link strong" @click="toasts.attempt(loadWhole)">Load them whole</button>
    </p>
  </div>

  <FreshComparison v-if="freshSends > 0" :key="freshSends" :story="story.id" :seq="row.seq" />
  <ThrownDetails v-if="thrown && row.error" :thrown="thrown" :failure="row.error" />
  <EffectsWaterfall v-if="isSlow" :story="story.id" :row="row" />

  <section
    v-if="event.kind === 'intent' || resolution?.rejected.length"
    class="block"
    aria-label="Resolution"
  >
    <h3 class="caption">{{ url === null ? 'Why no module' : 'Why this module' }}</h3>
    <ResolutionList v-if="resolution" :resolution="resolution" :chosen="url" :name-of="workspace.nameOf" />
    <p v-else class="soft">
      {{ intent?.handler ? 'The intent named it as the handler.' : 'No other module declared this action.' }}
    </p>
  </section>

  <section v-if="inspection.changes" class="block" aria-label="Changes">
    <h3 class="caption">Since the previous intent</h3>
    <p v-if="inspection.changes.length === 0" class="soft">Nothing changed.</p>
    <ValueChanges v-else :changes="inspection.changes" />
  </section>

  <IntentDetails
    v-if="intent"
    :intent="intent"
    :entities="inspection.entities"
    :whole="wholeParameters"
    :pick="pickIn('parameters')"
  />

  <section v-if="written !== undefined" class="block" :aria-label="writtenTitle">
    <h3 class="caption">{{ writtenTitle }}</h3>
    <ReferredEntity
      v-if="event.kind === 'link' && event.content.entity"
      :reference="event.content.entity"
      :entities="inspection.entities"
    />
    <JsonTree
      v-else
      :value="written"
      :pick="event.kind === 'link' || event.kind === 'view' ? pickIn('written') : undefined"
    />
  </section>

  <section v-if="refused !== undefined" class="block" aria-label="Refused value">
    <h3 class="caption">Refused value</h3>
    <JsonTree :value="refused" />
  </section>

  <section v-if="row.pending || settlement?.result !== undefined" class="block" aria-label="Result">
    <h3 class="caption">Result</h3>
    <JsonTree v-if="settlement?.result !== undefined" :value="settlement.result" :pick="pickIn('result')" />
    <p v-else class="soft">The handler has not answered yet.</p>
  </section>

  <EffectsWaterfall v-if="!isSlow" :story="story.id" :row="row" />
</template>
