<script setup lang="ts">
import { onMounted, onUnmounted, ref } from 'vue';

/** How far out of sight the content is still drawn, so that scrolling does not show a gap. */
const MARGIN = '300px';

/** While `lazy`, its content is drawn only near the visible part of the enclosing `.scroll`. `height` is a guess, in CSS. */
const props = defineProps<{ lazy: boolean; height: string }>();
const box = ref<HTMLElement | null>(null);
const isNear = ref(false);
const drawnHeight = ref<string>();
let observer: IntersectionObserver | undefined;

function notice(entries: IntersectionObserverEntry[]): void {
  const latest = entries.at(-1);
  if (!latest) return;
  if (props.lazy && isNear.value) drawnHeight.value = `${latest.boundingClientRect.height}px`;
  isNear.value = latest.isIntersecting || latest.target.contains(document.activeElement);
}

onMounted(() => {
  if (!box.value) return;
  observer = new IntersectionObserver(notice, { root: box.value.closest('.scroll'), rootMargin: MARGIN });
  observer.observe(box.value);
});
onUnmounted(() => observer?.disconnect());
</script>

<template>
  <div
    ref="box"
    :data-lazy="lazy || undefined"
    :style="{ height: lazy && !isNear ? (drawnHeight ?? height) : undefined }"
  >
    <slot v-if="!lazy || isNear" />
  </div>
</template>
