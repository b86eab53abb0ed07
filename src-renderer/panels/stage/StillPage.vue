<script setup lang="ts">
import { linesOfReading } from '@common/pages/lines';
import type { PageReading, SeenLine } from '@protocol';
import { computed, type CSSProperties } from 'vue';
import { usePicking } from '../../state/picking-store';
import PickableText from '../../ui/values/PickableText.vue';

/** A page that is not running here: its picture if there is one, or else what it said. */
const props = defineProps<{ lane: string; reading: PageReading; picture: string | null; canPick: boolean }>();
const picking = usePicking();

const lines = computed(() => linesOfReading(props.reading));
const placed = computed(() => lines.value.filter(({ box, kind }) => box && kind !== 'input'));
const dialogs = computed(() => lines.value.filter(({ kind }) => kind === 'dialog'));

function picker({ text }: SeenLine): (() => void) | undefined {
  const { take } = picking;
  return take && props.canPick ? () => take({ kind: 'text', lane: props.lane, text }) : undefined;
}

function placeOf({ box: [left = 0, top = 0, width = 0, height = 0] = [] }: SeenLine): CSSProperties {
  const { size } = props.reading;
  const across = (pixels: number): string => `${(100 * pixels) / size.width}%`;
  const down = (pixels: number): string => `${(100 * pixels) / size.height}%`;
  return { left: across(left), top: down(top), width: across(width), height: down(height) };
}
</script>

<template>
  <div v-if="picture" class="stack" role="group" aria-label="A picture of the page">
    <p v-for="(line, index) in dialogs" :key="index" class="line dialog">
      <PickableText :text="line.text" :pick="picker(line)" />
    </p>
    <div class="picture" :style="{ width: `min(100%, ${reading.size.width}px)` }">
      <img :src="picture" alt="" />
      <!-- Each text lies unseen over its place in the picture, to be clicked, found and read aloud. -->
      <PickableText
        v-for="(line, index) in placed"
        :key="index"
        class="spot"
        :style="placeOf(line)"
        :text="line.text"
        :pick="picker(line)"
      />
    </div>
  </div>
  <div v-else class="across flow said" role="group" aria-label="What the page said">
    <p v-for="(line, index) in lines" :key="index" class="wrap line" :class="`is-${line.kind}`">
      <span v-if="line.kind !== 'text' && line.kind !== 'heading'" class="soft kind">{{ line.kind }}</span>
      <PickableText :text="line.text" :pick="picker(line)" />
    </p>
    <p v-if="lines.length === 0" class="soft">The page showed no text.</p>
  </div>
</template>

<style scoped>
.picture {
  position: relative;
  align-self: center;
}

img {
  display: block;
  width: 100%;
  border-radius: var(--radius);
  outline: 1px solid var(--border);
  outline-offset: -1px;
}

.picture .spot {
  position: absolute;
  overflow: hidden;
  color: transparent;
  white-space: nowrap;
}

.picture .spot:hover {
  background: none;
}

.said {
  gap: 4px;
  align-content: start;
}

.line {
  max-width: 100%;
  padding: 2px 7px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}

.is-text,
.is-heading {
  flex: 1 0 100%;
  padding-inline: 0;
  border: 0;
}

.is-heading {
  font-weight: 600;
}

.kind {
  margin-right: 6px;
  font-size: 10.5px;
}
</style>
