<script setup lang="ts">
import { Lightbulb } from '@lucide/vue';
import type { Parameter } from '@protocol';
import IconButton from '../../controls/IconButton.vue';
import { useDialogs } from '../../state/dialogs-store';
import { useStories } from '../../state/stories-store';
import SuggestionsDialog from './SuggestionsDialog.vue';

/** `values` is called only on a click, since it may have to fetch large values whole. */
const props = defineProps<{
  subject: string;
  values: () => Record<string, Parameter> | Promise<Record<string, Parameter>>;
}>();
const dialogs = useDialogs();
const stories = useStories();

async function suggest(): Promise<void> {
  dialogs.show(SuggestionsDialog, {
    story: stories.id,
    subject: props.subject,
    parameters: await props.values(),
  });
}
</script>

<template>
  <IconButton class="small" :icon="Lightbulb" :label="`Suggestions for ${subject}`" :run="suggest" />
</template>
