<script setup lang="ts">
import type { Component } from 'vue';
import ActionButton from './ActionButton.vue';

/** Its other attributes go to the `ActionButton`. */
defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <ActionButton class="btn quiet" :aria-label="label" :title="label"><component :is="icon" /></ActionButton>
</template>
