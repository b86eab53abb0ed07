<script setup lang="ts">
import { lastWord } from '@common/text/names';
import type { Effect, Phase, TimelineRow } from '@protocol';
import { computed } from 'vue';
import { useQuery } from '../../bus/use-query';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { ownName } from '../../ui/text';
import { duration } from '../../ui/time';

const PHASES: Phase[] = ['launching', 'waiting', 'own'];
/** Late effects are looked for until the story has gone this far past the event. */
const LATE_EVENTS = 2000;

const props = defineProps<{ story: string; row: TimelineRow }>();
const stories = useStories();
const selection = useSelection();

const { data } = useQuery(
  'story.effects',
  () => ({ story: props.story, seq: props.row.seq }),
  (changes): boolean =>
    stories.concerns(changes) &&
    ((stories.current?.events ?? 0) < props.row.seq + LATE_EVENTS ||
      effects.value.some(({ row }) => row.pending)),
);
const effects = computed((): Effect[] => data.value?.effects ?? []);
const span = computed(() =>
  Math.max(0.001, ...effects.value.map(({ start, phases }) => phases.at(-1)?.to ?? start)),
);
const timeIn = ({ phases }: Effect, wanted: Phase): number =>
  phases.reduce((sum, { phase, from, to }) => sum + (phase === wanted ? to - from : 0), 0);

/** The slowest phase. It skips waiting, which another phase causes, and effects that ended after the row's result. */
const longest = computed(() =>
  effects.value
    .filter(
      ({ row, phases }, _, [root]) =>
        !root?.row.durationMs || (!row.pending && (phases.at(-1)?.to ?? 0) <= root.row.durationMs + 0.01),
    )
    .flatMap((effect) =>
      (['launching', 'own'] as const).map((phase) => ({ effect, phase, time: timeIn(effect, phase) })),
    )
    .sort((a, b) => b.time - a.time)
    .at(0),
);
/** Time at a breakpoint is waiting that comes before any of the handler's own. */
const wasHeld = computed(
  () => effects.value[0]?.phases.find(({ phase }) => phase !== 'launching')?.phase === 'waiting',
);
const percent = (time: number): string => `${(time / span.value) * 100}%`;
const breakdown = (effect: Effect): string =>
  PHASES.flatMap((phase) =>
    timeIn(effect, phase) > 0 ? `${duration(timeIn(effect, phase))} ${phase}` : [],
  ).join(', ');
</script>

<template>
  <section v-if="effects.length > 1" class="block" aria-label="What it caused">
    <h3 class="caption">What it caused</h3>
    <p v-if="longest && longest.time > 0">
      {{ wasHeld ? 'Apart from its wait to be delivered, the' : 'The' }} longest part is
      <b class="strong">{{ duration(longest.time) }}</b>
      {{ longest.phase === 'own' ? 'in the handler of' : 'launching' }}
      <b class="strong">{{ ownName(longest.effect.row.lane) }}</b>.
    </p>
    <ol class="effects">
      <li v-for="effect in effects" :key="effect.row.seq" :aria-level="effect.depth + 1">
        <button
          type="button"
          class="effect"
          :title="breakdown(effect)"
          @click="selection.jumpTo(effect.row.seq)"
        >
          <span class="across" :style="{ paddingLeft: `${Math.min(effect.depth, 8) * 10}px` }">
            <span class="clip medium name" :class="{ 'red toned': effect.row.error }">{{
              ownName(effect.row.lane)
            }}</span>
            <span class="soft clip grow">{{
              effect.row.kind === 'intent' ? lastWord(effect.row.title) : effect.row.title
            }}</span>
            <span v-if="effect.row.pending" class="amber toned">waiting…</span>
            <span v-else-if="effect.row.durationMs !== null" class="numeric">{{
              duration(effect.row.durationMs)
            }}</span>
            <span v-else class="soft">{{ effect.row.label }}</span>
          </span>
          <span
            class="track"
            :role="effect.phases.length > 0 ? 'img' : undefined"
            :aria-label="breakdown(effect) || undefined"
          >
            <i
              v-for="{ phase, from, to } in effect.phases"
              :key="from"
              :class="phase"
              :style="{ left: percent(from), width: percent(to - from) }"
            />
            <i v-if="effect.phases.length === 0" class="instant" :style="{ left: percent(effect.start) }" />
          </span>
        </button>
      </li>
    </ol>
    <p v-if="data?.cut" class="soft">It caused more than is shown here.</p>
    <p class="across flow soft tiny legend">
      <span v-for="phase in PHASES" :key="phase" class="across"
        ><i :class="phase" />{{ phase === 'own' ? 'own time' : phase }}</span
      >
    </p>
  </section>
</template>

<style scoped>
.effects {
  max-height: 320px;
  margin: 0 -6px;
  overflow-y: auto;
}

.effect {
  display: block;
  width: 100%;
  padding: 2px 6px 4px;
  border-radius: var(--radius);
}

.effect:hover {
  background: var(--bg-hover);
}

.name {
  max-width: 50%;
}

.track {
  position: relative;
  display: block;
  height: 6px;
  margin-right: 2px;
}

.track i {
  position: absolute;
  min-width: 2px;
  height: 100%;
}

.legend {
  gap: 2px 12px;
}

.legend i {
  width: 10px;
  height: 6px;
}

.launching {
  background: var(--lane-0);
}

.waiting {
  background: var(--border-strong);
}

.own {
  background: var(--lane-1);
}

.instant {
  background: var(--text-soft);
}
</style>
