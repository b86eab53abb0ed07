<script setup lang="ts">
import { Bug, Copy, Pencil, ScrollText, Sprout, X } from '@lucide/vue';
import type { Inspection, Parameter, StoryEvent, StoryDescription } from '@protocol';
import { computed, reactive, shallowRef } from 'vue';
import { useBus } from '../../bus/bus-store';
import { useWholeEvents } from '../../bus/use-whole-events';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useComposeRequest } from '../../state/compose-request-store';
import { useDebugger } from '../../state/debugger-store';
import { usePicking } from '../../state/picking-store';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useAction } from '../../state/use-action';
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/status/FailureNote.vue';
import ResolutionList from '../../ui/status/ResolutionList.vue';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import { toneOf } from '../../ui/status/tones';
import DottedName from '../../ui/values/DottedName.vue';
import JsonTree from '../../ui/values/JsonTree.vue';
import ValueChanges from '../../ui/values/ValueChanges.vue';
import EffectsWaterfall from './EffectsWaterfall.vue';
import { detailsOf } from './event-details';
import EventFacts from './EventFacts.vue';
import FreshComparison from './FreshComparison.vue';
import IntentDetails from './IntentDetails.vue';
import ReferredEntity from './ReferredEntity.vue';
import ThrownDetails from './ThrownDetails.vue';

/** An event that took longer shows where the time went first, and what was sent after that. */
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

const whole = shallowRef<{ event?: StoryEvent; settlement?: StoryEvent; edit?: StoryEvent }>();
const row = computed(() => props.inspection.row);
const event = computed(() => whole.value?.event ?? props.inspection.event);
const settlement = computed(() => {
  const found = whole.value?.settlement ?? props.inspection.settlement;
  return found?.kind === 'result' || found?.kind === 'answer' ? found : undefined;
});
const details = computed(() => {
  const edit = whole.value?.edit ?? props.inspection.edit?.event;
  return { ...detailsOf(event.value, settlement.value), ...(edit && detailsOf(edit, undefined)) };
});
const payload = computed(() => {
  const given = details.value.payload;
  return given?.needsWhole && hasPreviews.value ? undefined : given;
});
/** A page's fault is no failure of a call, so its status says nothing. */
const errorHeading = computed(() => (row.value.kind === 'page' ? 'The page failed' : undefined));
const isSlow = computed(() => row.value.pending || (row.value.durationMs ?? 0) > SLOW_MS);
const fresh = reactive(
  useAction(() => bus.call('story.sendFresh', { story: props.story.id, seq: row.value.seq })),
);

/** A result may come after the event was loaded whole. */
const hasPreviews = computed(
  () =>
    props.inspection.abridged &&
    (!whole.value || (props.inspection.settlement !== null && !whole.value.settlement)),
);

/** A part of a preview cannot become an expectation. */
const pickIn = (part: string): ReturnType<typeof picking.inEvent> =>
  hasPreviews.value ? undefined : picking.inEvent(row.value.seq, part);

async function loadWhole(): Promise<void> {
  const { settlement: brief, edit } = props.inspection;
  if (!hasPreviews.value) return;
  whole.value = {
    event: await fetchWhole(props.story.id, row.value.seq),
    settlement: brief ? await fetchWhole(props.story.id, brief.seq) : undefined,
    edit: edit ? await fetchWhole(props.story.id, edit.event.seq) : undefined,
  };
}

async function resend(): Promise<void> {
  await loadWhole();
  const { intent, path } = details.value;
  if (intent && path) compose.load(intent, { name: path.at(-1) ?? '', as: path.slice(0, -1) });
}

async function wholeParameters(): Promise<Record<string, Parameter>> {
  await loadWhole();
  return details.value.intent?.parameters ?? {};
}

async function copyEvent(): Promise<void> {
  await loadWhole();
  await toasts.copy(JSON.stringify(event.value, null, 2), 'the event');
}

async function debug(): Promise<void> {
  const story = props.story.id;
  const path = props.story.instances.find(({ lane }) => lane === props.inspection.delivery?.lane)?.path;
  await bus.call('debugger.resend', { story, seq: row.value.seq });
  // In a browser, the debugger's banner has the link instead.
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
    <EventFacts
      :story="story"
      :row="row"
      :details="details"
      :cause="event.cause"
      :origin="event.origin"
      :settlement="settlement"
    />
    <div class="across flow">
      <TextButton v-if="details.intent" class="small" :icon="Pencil" label="Edit and resend" :run="resend" />
      <TextButton
        v-if="
          details.intent &&
          details.choice !== 'refused' &&
          !['skipped', 'ask'].includes(event.kind) &&
          !story.readOnly
        "
        class="small"
        :icon="Sprout"
        label="Send to a fresh instance"
        :run="fresh.run"
      />
      <TextButton
        v-if="inspection.delivery?.debuggable && !story.readOnly"
        class="small"
        :icon="Bug"
        label="Debug this intent"
        :title="`Send event ${inspection.delivery.seq} to ${inspection.delivery.lane} again, and pause in its handler`"
        :run="debug"
      />
      <TextButton
        class="small"
        :icon="ScrollText"
        label="Logs"
        @click="selection.showLogsAround(row.seq, row.time)"
      />
      <IconButton class="small" :icon="Copy" label="Copy the event as JSON" :run="copyEvent" />
    </div>
    <FailureNote v-if="row.error && !details.thrown" :failure="row.error" :heading="errorHeading" />
    <p v-if="row.race" class="note amber">
      {{ row.race.message }}{{ row.race.kind === 'overtook' ? ',' : ', which was written for the later' }}
      <button type="button" class="link strong" @click="selection.jumpTo(row.race.seq)">
        event {{ row.race.seq }}</button
      >.
    </p>
    <p v-if="row.warning && !details.resolution?.warnings.includes(row.warning)" class="note amber">
      {{ row.warning }}
    </p>
    <p v-if="details.note" class="note blue">{{ details.note }}</p>
    <p v-if="hasPreviews" class="note blue">
      Large values are shown as previews.
      <ActionButton class="link strong" :run="loadWhole">Load them whole</ActionButton>
    </p>
  </div>

  <FreshComparison
    v-if="fresh.isBusy || fresh.result || fresh.failure"
    :comparison="fresh.result"
    :failure="fresh.failure"
  />
  <ThrownDetails
    v-if="details.thrown && row.error"
    :thrown="details.thrown"
    :failure="row.error"
    :heading="errorHeading"
  />
  <section v-if="inspection.edit" class="block" aria-label="Edit">
    <h3 class="caption">Edited at a breakpoint</h3>
    <ValueChanges :changes="inspection.edit.changes" />
  </section>
  <EffectsWaterfall v-if="isSlow" :story="story.id" :row="row" />

  <section
    v-if="details.choice === 'made' || details.resolution?.rejected.length"
    class="block"
    aria-label="Resolution"
  >
    <h3 class="caption">{{ details.choice === 'refused' ? 'Why no module' : 'Why this module' }}</h3>
    <ResolutionList
      v-if="details.resolution"
      :resolution="details.resolution"
      :chosen="details.url ?? null"
      :name-of="workspace.nameOf"
    />
    <p v-else class="soft">
      {{
        details.intent?.handler
          ? 'The intent named it as the handler.'
          : 'No other module declared this action.'
      }}
    </p>
  </section>

  <section v-if="inspection.changes && !inspection.edit" class="block" aria-label="Changes">
    <h3 class="caption">Since the previous intent</h3>
    <p v-if="inspection.changes.length === 0" class="soft">Nothing changed.</p>
    <ValueChanges v-else :changes="inspection.changes" />
  </section>

  <IntentDetails
    v-if="details.intent"
    :intent="details.intent"
    :entities="inspection.entities"
    :whole="wholeParameters"
    :pick="pickIn('parameters')"
  />

  <section v-if="payload?.value !== undefined" class="block" :aria-label="payload.title">
    <h3 class="caption">{{ payload.title }}</h3>
    <ReferredEntity v-if="payload.entity" :reference="payload.entity" :entities="inspection.entities" />
    <JsonTree v-else :value="payload.value" :pick="payload.isPickable ? pickIn('written') : undefined" />
  </section>

  <section v-if="details.refused !== undefined" class="block" aria-label="Refused value">
    <h3 class="caption">Refused value</h3>
    <JsonTree :value="details.refused" />
  </section>

  <section v-if="row.pending || settlement?.result !== undefined" class="block" aria-label="Result">
    <h3 class="caption">Result</h3>
    <JsonTree v-if="settlement?.result !== undefined" :value="settlement.result" :pick="pickIn('result')" />
    <p v-else class="soft">The handler has not answered yet.</p>
  </section>

  <EffectsWaterfall v-if="!isSlow" :story="story.id" :row="row" />
</template>
