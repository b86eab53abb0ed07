<script setup lang="ts">
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import ActionButton from '../../controls/ActionButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import type { Command } from '../../state/commands-store';
import { useWorkspace } from '../../state/workspace-store';
import FailureNote from '../../ui/status/FailureNote.vue';
import ResolutionList from '../../ui/status/ResolutionList.vue';
import { toneOf } from '../../ui/status/tones';
import { useComposer } from './composer-store';
import { useForecast } from './use-forecast';

const bus = useBus();
const workspace = useWorkspace();
const composer = useComposer();
const { forecast, error } = useForecast();

const sentence = computed(() => {
  const { outcome, url, current, runner, ask, path = [] } = forecast.value ?? {};
  if (!outcome || !url) return '';
  const name = `“${path.at(-1)}”`;
  let module = workspace.nameOf(url);
  if (runner === 'stub') module = `the stub of ${module}`;
  if (runner === 'attached') module = `the attached ${module}`;
  if (ask)
    return `Asks ${runner ? '' : 'the agent '}${module}${outcome === 'launched' ? ', which starts for it' : ''}`;
  if (outcome === 'launched') return `Launches ${module} as ${name}`;
  return outcome === 'reused'
    ? `Reuses ${name} (${module})`
    : `Replaces ${name}: stops ${workspace.nameOf(current ?? '')}, launches ${module}`;
});
const failure = computed(() => error.value ?? forecast.value?.error);
const resolution = computed(() => forecast.value?.resolution);

function choicesFor(url: string): Command[] {
  const action = composer.intent.value?.action ?? '';
  const isDefault = workspace.info?.defaults[action] === url;
  const handler = workspace.nameOf(url);
  return [
    {
      label: 'Use this time',
      hint: 'sets the handler',
      run: () => {
        const { composition } = composer;
        if (composition.raw === null) composition.handler = handler;
        else composition.raw = JSON.stringify({ ...composer.intent.value, handler }, null, 2);
      },
    },
    {
      label: isDefault ? 'Clear the default' : 'Make the default',
      hint: 'in storyscope.json',
      run: () => bus.call('workspace.setDefault', { action, handler: isDefault ? null : url }),
    },
  ];
}
</script>

<template>
  <div class="stack" role="status" aria-label="Forecast">
    <p v-if="composer.blank" class="soft">Choose an action to see what sending it would do.</p>
    <p v-else-if="composer.intent.problem" class="note red">{{ composer.intent.problem }}</p>
    <template v-else>
      <p v-if="composer.intent.warning" class="note amber">{{ composer.intent.warning }}</p>
      <p v-if="forecast?.outcome" class="note strong" :class="toneOf(forecast.outcome)">
        {{ sentence }}
      </p>
      <FailureNote
        v-else-if="failure"
        :failure="
          resolution?.rejected.length ? { ...failure, message: 'No module can handle this intent.' } : failure
        "
      />
      <p v-if="forecast?.cannotRun" class="note amber">
        The launch will fail. {{ forecast.cannotRun }}
        <ActionButton
          class="link strong"
          :run="() => bus.call('module.stub', { module: forecast?.url ?? '', stub: {} })"
        >
          Stub it</ActionButton
        >, or
        <ActionButton class="link strong" command="stub-unrunnable"> stub all such modules</ActionButton>.
      </p>
      <p v-if="forecast?.held" class="note amber">It will be held at a breakpoint.</p>
      <ResolutionList
        v-if="resolution"
        :resolution="resolution"
        :chosen="forecast?.url ?? null"
        :name-of="workspace.nameOf"
      >
        <template v-if="resolution.candidates.length > 1" #candidate="{ url }">
          <MenuButton
            class="small"
            style="height: 18px"
            :label="`Choose ${workspace.nameOf(url)}`"
            :items="choicesFor(url)"
          />
        </template>
      </ResolutionList>
      <template v-if="composer.composition.raw === null">
        <button
          v-for="action in resolution?.nearestActions"
          :key="action"
          type="button"
          class="link"
          @click="composer.setAction(action)"
        >
          Use {{ action }}
        </button>
      </template>
    </template>
  </div>
</template>
