<script setup lang="ts" generic="T">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, onMounted, onUnmounted, ref, watch, type ComponentPublicInstance } from 'vue';

const props = defineProps<{
  items: readonly T[];
  label: string;
  /** The height of a row, or a guess at it if they are `measured`. */
  rowHeight: number;
  measured?: boolean;
  /** Keeps a row's focus and open menu with its item when others come and go. */
  keyOf?: (item: T) => string;
  /** The key of a row to scroll into view, whenever it becomes another. */
  current?: string | null;
}>();
const emit = defineEmits<{ resize: [] }>();
defineSlots<{ default(slot: { item: T; index: number }): unknown }>();

const scroller = ref<HTMLElement | null>(null);
const virtualizer = useVirtualizer(
  computed(() => ({
    count: props.items.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => props.rowHeight,
    overscan: 10,
    useAnimationFrameWithResizeObserver: true,
  })),
);
const rows = computed(() =>
  virtualizer.value
    .getVirtualItems()
    .flatMap(({ index, start }) =>
      props.items.slice(index, index + 1).map((item) => ({ index, start, item })),
    ),
);

const isCurrent = (item: T): boolean => Boolean(props.current) && props.keyOf?.(item) === props.current;

function measure(element: Element | ComponentPublicInstance | null): void {
  if (props.measured && element instanceof Element) virtualizer.value.measureElement(element);
}

watch(
  // A new row may be chosen before it is in the list.
  () => scroller.value && props.items.some(isCurrent) && props.current,
  (current) => current && virtualizer.value.scrollToIndex(props.items.findIndex(isCurrent)),
  { flush: 'post' },
);

// A frame later, when the virtualizer has taken the new size too.
const observer = new ResizeObserver(() => requestAnimationFrame(() => emit('resize')));
onMounted(() => scroller.value && observer.observe(scroller.value));
onUnmounted(() => observer.disconnect());

defineExpose({
  scrollTo: (index: number, align: 'center' | 'end') => virtualizer.value.scrollToIndex(index, { align }),
});
</script>

<template>
  <div ref="scroller" class="scroll" tabindex="0" role="group" :aria-label="`${label}, scrollable`">
    <ul :aria-label="label" :style="{ position: 'relative', height: `${virtualizer.getTotalSize()}px` }">
      <li
        v-for="{ index, start, item } in rows"
        :key="keyOf?.(item) ?? index"
        :ref="measure"
        :data-index="index"
        :aria-posinset="index + 1"
        :aria-setsize="items.length"
        :style="{
          position: 'absolute',
          left: 0,
          right: 0,
          top: `${start}px`,
          height: measured ? undefined : `${rowHeight}px`,
        }"
      >
        <slot :item="item" :index="index" />
      </li>
    </ul>
  </div>
</template>
