<script setup lang="ts">
defineOptions({ inheritAttrs: false });
defineProps<{ label: string }>();
</script>

<!-- One row of a `dl` of the class `facts`. -->
<template>
  <dt>{{ label }}</dt>
  <dd v-bind="$attrs"><slot /></dd>
</template>
