<script setup lang="ts">
import type { TimelineRow } from '@protocol';

defineProps<{ mark: TimelineRow['mark'] | 'overwrote' }>();
</script>

<!-- Each outcome has a shape of its own, drawn around the origin in the current colour. -->
<template>
  <circle v-if="mark === 'launched'" r="6.5" fill="currentColor" />
  <circle
    v-else-if="mark === 'reused'"
    r="4.5"
    fill="var(--row-bg, var(--bg))"
    stroke="currentColor"
    stroke-width="2.5"
  />
  <path v-else-if="mark === 'replaced'" d="M0-8 8 0 0 8-8 0Z" fill="currentColor" />
  <path v-else-if="mark === 'resumed'" d="M-7-6H7L0 7Z" fill="currentColor" />
  <rect v-else-if="mark === 'stopped'" x="-4.5" y="-4.5" width="9" height="9" rx="1" fill="currentColor" />
  <path v-else-if="mark === 'removed'" d="M-7 0H7M-4.5 4H4.5M-2 8H2" stroke="currentColor" stroke-width="2" />
  <path
    v-else-if="mark === 'rejected' || mark === 'crashed'"
    d="M-5-5 5 5M5-5-5 5"
    stroke="var(--red)"
    stroke-width="2.5"
    stroke-linecap="round"
  />
  <rect
    v-else-if="mark === 'link'"
    x="-6"
    y="-3.5"
    width="12"
    height="7"
    rx="3.5"
    fill="var(--row-bg, var(--bg))"
    stroke="currentColor"
    stroke-width="1.8"
  />
  <path v-else-if="mark === 'tap'" d="M-5-5.5 5.5 0-5 5.5Z" fill="currentColor" />
  <g v-else-if="mark === 'overwrote'" stroke-linejoin="round" stroke-linecap="round">
    <path d="M0-7.5 8 6.5H-8Z" fill="currentColor" stroke="var(--row-bg, var(--bg))" />
    <path d="M0-2.5v3.5M0 3.8v.1" stroke="var(--row-bg, var(--bg))" stroke-width="1.7" />
  </g>
  <path v-else-if="mark === 'note'" d="M-6 0H6" stroke="currentColor" stroke-width="2" />
</template>
