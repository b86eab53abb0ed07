<script setup lang="ts">
import { startOf } from '@common/text/words';
import { Plus } from '@lucide/vue';
import type { Intent, Parameter } from '@protocol';
import { useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import ModalDialog from '../../controls/ModalDialog.vue';
import { useActions } from '../../state/actions-store';
import { useSelection } from '../../state/selection-store';
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/status/FailureNote.vue';

const props = defineProps<{ story: string; subject: string; parameters: Record<string, Parameter> }>();
const emit = defineEmits<{ close: [] }>();
const bus = useBus();
const actions = useActions();
const workspace = useWorkspace();
const selection = useSelection();
const { data, error } = useQuery(
  'intent.suggest',
  () => ({ story: props.story, parameters: props.parameters }),
  (changes) => changes.workspace,
);

function add(url: string, intent: Intent): void {
  selection.returnToNow();
  const request = { story: props.story, name: startOf(workspace.nameOf(url), 200), intent };
  void actions.run({
    id: 'add suggestion',
    run: () => bus.call('story.addModule', request),
    repeatable: true,
  });
  emit('close');
}
</script>

<template>
  <ModalDialog
    :title="`What can be done with ${subject}`"
    description="These modules have every parameter filled by it. Choosing one adds it to the story."
    @close="emit('close')"
  >
    <FailureNote v-if="error" :failure="error" />
    <p v-else-if="data?.suggestions.length === 0" class="note grey">No module takes just this.</p>
    <ul v-else aria-label="Suggestions" style="margin: 0 -8px">
      <li v-for="({ url, action, headline, intent }, index) in data?.suggestions" :key="index">
        <button type="button" class="item" style="height: 30px" :title="action" @click="add(url, intent)">
          <Plus class="soft" />
          <span class="grow clip strong">{{ headline }}</span>
          <span class="soft clip">{{ workspace.nameOf(url) }}</span>
        </button>
      </li>
    </ul>
  </ModalDialog>
</template>
