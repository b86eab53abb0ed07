<script setup lang="ts">
import { ref, watch } from 'vue';
import { useBus } from '../../../bus/bus-store';
import { useQuery } from '../../../bus/use-query';
import ModalDialog from '../../../controls/ModalDialog.vue';
import { useNavigation } from '../../../state/navigation-store';
import { useSelection } from '../../../state/selection-store';
import { useScenarios } from '../scenarios-store';
import PasswordChoice, { type PasswordPlan } from './PasswordChoice.vue';

const props = defineProps<{ story: string }>();
const bus = useBus();
const navigation = useNavigation();
const scenarios = useScenarios();
const selected = useSelection().current?.seq;
const name = ref(props.story);
const part = ref<'all' | 'from' | 'to'>('all');
const typed = useQuery('scenario.passwords', { story: props.story }, ({ stories }) =>
  stories.includes(props.story),
).data;
/** By the names that the host has given the passwords. */
const plans = ref(new Map<string, PasswordPlan>());
watch(typed, (now) => {
  const planOf = (name: string): PasswordPlan => plans.value.get(name) ?? { name, keep: 'env-file' };
  plans.value = new Map(now?.passwords.map((password) => [password.name, planOf(password.name)]));
});

function describePassword(index: number): string {
  const all = typed.value?.passwords ?? [];
  return `${all.length > 1 ? `Password ${index + 1},` : 'The password'} typed into “${all[index]?.label}”`;
}

async function save(): Promise<void> {
  const { file, notes } = await bus.call('scenario.record', {
    story: props.story,
    name: name.value.trim(),
    passwords: Object.fromEntries(
      [...plans.value].map(([typedName, { name, keep }]) => [
        typedName,
        { name: keep === 'scenario' ? undefined : name, keep: keep === 'nowhere' ? undefined : keep },
      ]),
    ),
    ...(part.value !== 'all' && { [part.value]: selected }),
  });
  scenarios.recorded = { file, notes };
  navigation.go({ editingScenario: false });
  await scenarios.show({ file });
}
</script>

<template>
  <ModalDialog
    title="Save as a scenario"
    description="What you did becomes its steps, and what then happened becomes what it expects."
    action="Save"
    :disabled="!name.trim()"
    :submit="save"
  >
    <input v-model="name" class="field" aria-label="Scenario name" />
    <div v-if="selected !== undefined" class="stack" role="radiogroup" aria-label="Part to save">
      <label class="across"
        ><input v-model="part" type="radio" name="part" value="all" />The whole story</label
      >
      <label class="across"
        ><input v-model="part" type="radio" name="part" value="to" />Up to the selected event</label
      >
      <label class="across"
        ><input v-model="part" type="radio" name="part" value="from" />From the selected event on, with
        earlier steps as set-up</label
      >
    </div>
    <p v-else class="soft">To save only a part, first select the row where it begins or ends.</p>
    <PasswordChoice
      v-for="([typedName, plan], index) in plans"
      :key="typedName"
      :model-value="plan"
      :label="describePassword(index)"
    />
  </ModalDialog>
</template>
