import { computed, onMounted, onUnmounted, ref, type ComputedRef, type Ref } from 'vue';

/**
 * Browsers cap an element's height near 16 million pixels on dense screens, and list libraries keep a
 * record for each row. A story can outgrow both, so past this height the scrollbar is scaled instead.
 */
const TALLEST = 8_000_000;
const OVERSCAN = 6;

export interface RowWindow {
  contentHeight: ComputedRef<number>;
  width: Ref<number>;
  /** Below the header. */
  height: Ref<number>;
  /** The rows to draw: from the first up to, not including, the second. */
  range: ComputedRef<[number, number]>;
  visibleRows: ComputedRef<number>;
  atEnd: ComputedRef<boolean>;
  topOf(index: number): number;
  isInRange(row: { index: number }): boolean;
  /** Whether all of the row shows, given this much height. */
  isInSight(index: number, within: number): boolean;
  /** Scrolls no further than it takes to show the row. */
  show(index: number): void;
  onScroll(): void;
}

/** Works out which of `total` equal rows a scrolling element shows, below a sticky header. */
export function useRowWindow(
  scroller: Ref<HTMLElement | null>,
  total: Ref<number>,
  rowHeight: number,
  headerHeight: number,
): RowWindow {
  const scrollTop = ref(0);
  const height = ref(0);
  const width = ref(0);
  const contentHeight = computed(() => Math.min(total.value * rowHeight, TALLEST));
  const scrollRange = computed(() => Math.max(0, contentHeight.value - height.value));
  const scale = computed(() =>
    scrollRange.value === 0 ? 1 : (total.value * rowHeight - height.value) / scrollRange.value,
  );
  const position = computed(() => Math.min(scrollTop.value, scrollRange.value));
  const virtualTop = computed(() => position.value * scale.value);

  const range = computed((): [number, number] => [
    Math.max(0, Math.floor(virtualTop.value / rowHeight) - OVERSCAN),
    Math.min(total.value, Math.ceil((virtualTop.value + height.value) / rowHeight) + OVERSCAN),
  ]);

  function onScroll(): void {
    // An element that has grown is scrolled before the observer hears of its size.
    measure();
    scrollTop.value = scroller.value?.scrollTop ?? 0;
  }

  function show(index: number): void {
    const least = (index + 1) * rowHeight - height.value;
    const target = Math.min(Math.max(virtualTop.value, least), index * rowHeight);
    if (scroller.value) scroller.value.scrollTop = Math.ceil(target / scale.value);
    onScroll();
  }

  function measure(): void {
    height.value = Math.max(0, (scroller.value?.clientHeight ?? 0) - headerHeight);
    width.value = scroller.value?.clientWidth ?? 0;
  }

  // A frame later: a change of layout from within the observer would call it again.
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  onMounted(() => {
    measure();
    if (scroller.value) observer.observe(scroller.value);
  });
  onUnmounted(() => observer.disconnect());

  return {
    contentHeight,
    width,
    height,
    range,
    visibleRows: computed(() => Math.max(1, Math.floor(height.value / rowHeight))),
    atEnd: computed(() => scrollRange.value - scrollTop.value < 2),
    topOf: (index) => Math.round(position.value + index * rowHeight - virtualTop.value),
    isInRange: ({ index }) => index >= range.value[0] && index < range.value[1],
    isInSight: (index, within) =>
      index * rowHeight >= virtualTop.value - 1 && (index + 1) * rowHeight <= virtualTop.value + within + 1,
    show,
    onScroll,
  };
}
