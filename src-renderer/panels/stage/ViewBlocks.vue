<script setup lang="ts">
import type { PageBlock, ViewBlock } from '@protocol';
import { computed } from 'vue';
import { useActions } from '../../state/actions-store';
import { usePicking } from '../../state/picking-store';
import { useStories } from '../../state/stories-store';
import DrawnInSight from '../../ui/layout/DrawnInSight.vue';
import PickableText from '../../ui/values/PickableText.vue';
import type { SurfacePlace } from './surface-place';
import { useTaps } from './use-taps';
import ViewInput from './ViewInput.vue';

/** A view with more rows draws only the lists and fields in sight. A smaller one is whole, for locators and Find. */
const MOST_ROWS = 1000;

const props = defineProps<{ place: SurfacePlace; view: Exclude<ViewBlock, PageBlock>[] }>();
const picking = usePicking();
const stories = useStories();
const actions = useActions();
const taps = useTaps(() => props.place);

const blocks = computed(() =>
  props.view.map((block, index) => ({ block, key: 'id' in block ? `id:${block.id}` : index })),
);
const isLong = computed(() => props.view.reduce((rows, block) => rows + rowsOf(block), 0) > MOST_ROWS);
const disabled = computed(() => props.place.readOnly || props.place.instance.state !== 'running');
/** A control's label can be picked only while the control is disabled. */
const picksControls = computed(() => disabled.value && picking.take !== null);

function rowsOf(block: ViewBlock): number {
  if (block.type === 'list') return block.items.length;
  return block.type === 'fields' ? Object.keys(block.fields).length : 0;
}

function picker(text: string): (() => void) | undefined {
  const { take } = picking;
  return take ? () => take({ kind: 'text', lane: props.place.surface.lane, text }) : undefined;
}

/** A tap's failure is dismissed when a later tap succeeds, or its module restarts. */
function attempt(run: () => unknown): Promise<void> {
  const { lane } = props.place.surface;
  return actions.run({
    id: `tap ${lane}`,
    run,
    repeatable: true,
    until: () => `${stories.id} ${stories.current?.instances.find((one) => one.lane === lane)?.lives.length}`,
  });
}
</script>

<template>
  <div class="view">
    <template v-for="{ block, key } in blocks" :key="key">
      <h3 v-if="block.type === 'heading'" class="wrap heading">
        <PickableText :text="block.text" :pick="picker(block.text)" />
      </h3>
      <p v-else-if="block.type === 'text'" class="wrap">
        <PickableText :text="block.text" :pick="picker(block.text)" />
      </p>
      <DrawnInSight v-else-if="block.type === 'fields'" :lazy="isLong" :height="`${rowsOf(block) * 1.7}em`">
        <dl class="facts">
          <template v-for="[name, value] in Object.entries(block.fields)" :key="name">
            <dt class="wrap">{{ name }}</dt>
            <dd><PickableText :text="String(value)" :pick="picker(`${name}: ${value}`)" /></dd>
          </template></dl
      ></DrawnInSight>
      <DrawnInSight
        v-else-if="block.type === 'list'"
        :lazy="isLong"
        :height="`calc(${rowsOf(block)} * var(--item-height) + 8px)`"
      >
        <ul class="choices" :aria-label="block.id">
          <li v-for="(item, index) in block.items" :key="index">
            <div v-if="picksControls" class="item" :aria-current="item.selected === true">
              <PickableText class="clip title" :text="item.title" :pick="picker(item.title)" />
              <span class="soft clip subtitle"
                ><PickableText v-if="item.subtitle" :text="item.subtitle" :pick="picker(item.subtitle)"
              /></span>
            </div>
            <button
              v-else
              type="button"
              class="item"
              :aria-current="item.selected === true"
              :disabled="disabled"
              data-every-click
              @click="attempt(() => taps.tap({ id: block.id, value: item.id ?? item.title }))"
            >
              <span class="clip title">{{ item.title }}</span>
              <span class="soft clip subtitle">{{ item.subtitle }}</span>
            </button>
          </li>
        </ul></DrawnInSight
      >
      <span v-else-if="block.type === 'button' && picksControls" class="btn inert"
        ><PickableText class="clip" :text="block.label" :pick="picker(block.label)"
      /></span>
      <button
        v-else-if="block.type === 'button'"
        type="button"
        class="btn"
        :disabled="disabled"
        data-every-click
        @click="attempt(() => taps.tap({ id: block.id }))"
      >
        <span class="clip">{{ block.label }}</span>
      </button>
      <ViewInput
        v-else
        :label="block.label"
        :value="block.value ?? ''"
        :draft="taps.draftOf(block.id)"
        :disabled="disabled"
        :picker="picksControls ? picker : undefined"
        @edit="taps.type(block.id, $event)"
        @enter="attempt(() => taps.enter(block.id, $event))"
      />
    </template>
  </div>
</template>

<style scoped>
.view {
  --item-height: 30px;
  display: flex;
  flex-wrap: wrap;
  align-content: flex-start;
  gap: 8px 6px;
}

/* Buttons flow side by side; all else takes a line of its own. */
.view > :not(.btn) {
  flex: 0 0 100%;
  min-width: 0;
}

.inert {
  border-color: var(--border);
  color: var(--text-soft);
}

.heading {
  font-size: 15px;
  font-weight: 620;
}

.choices:not(:empty) {
  padding: 3px;
  border: 1px solid var(--border);
  border-radius: 8px;
}

.item {
  height: var(--item-height);
}

.item:disabled {
  opacity: 1;
}

.title {
  flex: 0 1 auto;
  font-weight: 500;
}

.subtitle {
  flex: 1 1 0;
  text-align: right;
}

.facts {
  grid-template-columns: minmax(min-content, min(76px, 35%)) minmax(0, 1fr);
}

.facts > dt {
  overflow-wrap: break-word;
  max-width: 120px;
}

@container surface (max-height: 280px) {
  .view {
    --item-height: 23px;
    gap: 5px 4px;
  }

  .heading {
    font-size: 13.5px;
  }

  .facts {
    font-size: 12px;
  }

  .item {
    min-height: 0;
  }

  .btn {
    height: 22px;
    padding: 0 6px;
    font-size: 11.5px;
  }
}
</style>
