<script setup lang="ts">
import { truncate } from '@common/words';
import { Copy, Pencil, ScrollText, X } from '@lucide/vue';
import type { Inspection, Json, Parameter, StoryEvent, StoryDescription } from '@protocol';
import { computed, shallowRef } from 'vue';
import { useWholeEvents } from '../../bus/use-whole-events';
import { useComposeRequest } from '../../state/compose-request-store';
import { lifeAt } from '../../state/lives';
import { useSelection } from '../../state/selection-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/FailureNote.vue';
import IconButton from '../../ui/IconButton.vue';
import JsonTree from '../../ui/JsonTree.vue';
import ResolutionList from '../../ui/ResolutionList.vue';
import RunnerTag from '../../ui/RunnerTag.vue';
import { duration, timeOfDay } from '../../ui/time';
import { toneOf } from '../../ui/tones';
import IntentDetails from './IntentDetails.vue';

const props = defineProps<{ story: StoryDescription; inspection: Inspection }>();
const toasts = useToasts();
const workspace = useWorkspace();
const selection = useSelection();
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
const written = computed(() =>
  event.value.kind === 'link'
    ? (event.value.content.entity ?? event.value.content.value)
    : event.value.kind === 'entity'
      ? event.value.data
      : undefined,
);
const refused = computed(() => ('refused' in event.value ? event.value.refused : settlement.value?.refused));
const pid = computed(() => {
  const instance = props.story.instances.find(({ lane }) => lane === row.value.lane);
  return instance && url.value !== null ? lifeAt(instance, row.value.seq)?.pid : undefined;
});

/** A result may come after the event was loaded whole. */
const hasPreviews = computed(
  () =>
    props.inspection.abridged &&
    (!whole.value || (props.inspection.settlement !== null && !whole.value.settlement)),
);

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

const brief = (value: Json | undefined): string =>
  value === undefined ? 'absent' : truncate(JSON.stringify(value), 120);
</script>

<template>
  <div class="block">
    <div class="across">
      <span class="tag" :class="toneOf(row.mark)">{{ row.label }}</span>
      <h2 class="grow mono strong wrap">{{ row.title }}</h2>
      <RunnerTag :runner="row.runner" />
      <IconButton class="small" :icon="X" label="Clear the selection" @click="selection.clear()" />
    </div>
    <dl class="facts">
      <template v-if="row.lane !== null">
        <dt>{{ row.from === null || row.from === row.lane ? 'Instance' : 'To' }}</dt>
        <dd>{{ row.lane || 'the console' }}</dd>
      </template>
      <template v-if="row.from !== null && row.from !== row.lane">
        <dt>From</dt>
        <dd>{{ row.from || 'the console' }}</dd>
      </template>
      <template v-if="intent?.handler">
        <dt>Handler</dt>
        <dd>{{ intent.handler }}</dd>
      </template>
      <template v-if="url !== null">
        <dt>Module</dt>
        <dd :title="url">
          {{ workspace.nameOf(url) }}<span v-if="pid" class="soft">, pid {{ pid }}</span>
        </dd>
      </template>
      <dt>At</dt>
      <dd class="numeric">
        {{ timeOfDay(row.time) }} <span class="soft">event {{ row.seq }}</span>
      </dd>
      <template v-if="row.durationMs !== null">
        <dt>Took</dt>
        <dd class="numeric">
          {{ duration(row.durationMs) }}
          <span v-if="settlement?.waitedMs" class="soft"
            >({{ duration(settlement.waitedMs) }} waiting,
            {{ duration(row.durationMs - settlement.waitedMs) }} handling)</span
          >
        </dd>
      </template>
      <template v-if="event.cause">
        <dt>Caused by</dt>
        <dd>
          <button type="button" class="link" @click="selection.jumpTo(event.cause ?? 0)">
            event {{ event.cause }}
          </button>
        </dd>
      </template>
    </dl>
    <div class="across flow">
      <button v-if="intent" type="button" class="btn" @click="toasts.attempt(resend)">
        <Pencil />Edit and resend
      </button>
      <button type="button" class="btn" @click="selection.showLogsAround(row.seq, row.time)">
        <ScrollText />Logs
      </button>
      <IconButton :icon="Copy" label="Copy the event as JSON" @click="toasts.attempt(copyEvent)" />
    </div>
    <FailureNote v-if="row.error" :failure="row.error" />
    <p v-if="row.warning && !resolution?.mismatch" class="note amber">{{ row.warning }}</p>
    <p v-if="hasPreviews" class="note blue">
      Large values are shown as previews.
      <button type="button" class="link strong" @click="toasts.attempt(loadWhole)">Load them whole</button>
    </p>
  </div>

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
    <p v-for="{ where, before, after } in inspection.changes" :key="where" class="mono wrap">
      <span class="soft">{{ where }}</span> <del class="red toned">{{ brief(before) }}</del> →
      <ins class="green toned" style="text-decoration: none">{{ brief(after) }}</ins>
    </p>
  </section>

  <IntentDetails v-if="intent" :intent="intent" :whole="wholeParameters" />

  <section v-if="written !== undefined" class="block" aria-label="Written">
    <h3 class="caption">Written</h3>
    <JsonTree :value="written" />
  </section>

  <section v-if="refused !== undefined" class="block" aria-label="Refused value">
    <h3 class="caption">Refused value</h3>
    <JsonTree :value="refused" />
  </section>

  <section v-if="row.pending || settlement?.result !== undefined" class="block" aria-label="Result">
    <h3 class="caption">Result</h3>
    <JsonTree v-if="settlement?.result !== undefined" :value="settlement.result" />
    <p v-else class="soft">The handler has not answered yet.</p>
  </section>
</template>
