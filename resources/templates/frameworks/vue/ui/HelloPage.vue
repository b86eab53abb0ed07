<script setup>
import { onData, tap } from 'storyscope/page';
import { onUnmounted, shallowRef } from 'vue';

const data = shallowRef();
const stop = onData((given) => {
  data.value = given;
});
onUnmounted(stop);
</script>

<template>
  <main v-if="data">
    <h1>Hello, {{ data.name }}!</h1>
    <button type="button" @click="tap('wave', 1)">Wave</button>
    <p>Waves: {{ data.waves }}</p>
  </main>
</template>
