<script setup lang="ts">
import { sameJson } from '@common/json/same-json';
import { lastWord } from '@common/text/names';
import { blankHeadline } from '@common/text/headline';
import { truncate } from '@common/text/words';
import { Braces, Copy, History, Plus } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { computed, onMounted } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import type { Command } from '../../state/commands-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace } from '../../state/workspace-store';
import SuggestField from '../../ui/fields/SuggestField.vue';
import { MOD } from '../../ui/modifier-key';
import { useComposer } from './composer-store';
import ComposerAnswer from './ComposerAnswer.vue';
import { asCliCommand, asClientCall, asModuleCall } from './copy-as';
import ForecastBox from './ForecastBox.vue';
import { useIntentHistory } from './history-store';
import { draftOf } from './parameter-draft';
import ParameterEditor from './ParameterEditor.vue';

const toasts = useToasts();
const workspace = useWorkspace();
const composer = useComposer();
const history = useIntentHistory();
const { composition, declarers } = storeToRefs(composer);
onMounted(history.refresh);

const doc = computed(() => declarers.value.find(({ filter }) => filter.doc)?.filter.doc);
const actionOptions = computed(() =>
  [...workspace.actions].map(([value, all]) => ({
    value,
    hint: [...new Set(all.slice(0, 4).map(({ entry }) => entry.name))].join(', '),
  })),
);
const nameOptions = computed(() =>
  composer.senders
    .filter(({ path }) => sameJson(path.slice(0, -1), composer.sender?.path ?? []))
    .map(({ path, moduleName, state }) => ({
      value: path.at(-1) ?? '',
      hint: `${moduleName}, ${state}`,
    })),
);
const handlerOptions = computed(() => {
  const entries =
    declarers.value.length > 0
      ? new Set(declarers.value.map(({ entry }) => entry))
      : workspace.entries.filter(({ module }) => module);
  return [...entries].map(({ name, module }) => ({
    value: name,
    hint: module?.suggestionHeadline ? blankHeadline(module.suggestionHeadline) : undefined,
  }));
});

const hintOf = (values: string[]): string => truncate(values.join(', '), 120);
const historyItems = computed((): Command[] => [
  ...history.displaced.map((kept) => ({
    label: `Draft: ${kept.raw === null ? lastWord(kept.action || kept.handler) || 'no action' : 'raw JSON'}`,
    hint: hintOf(kept.raw === null ? kept.parameters.map(({ text }) => text).filter(Boolean) : [kept.raw]),
    run: () => composer.restore(kept),
  })),
  ...history.sent.map(({ intent, name, as }, index) => ({
    label: `${lastWord(intent.action ?? intent.handler ?? '')} → ${[...as, name].join('/')}`,
    hint: hintOf(Object.values(intent.parameters ?? {}).map(({ value }) => JSON.stringify(value))),
    apart: index === 0,
    run: () => composer.load(intent, { name, as }),
  })),
]);

const copyItems = computed((): Command[] => {
  const { request } = composer;
  if (!request) return [];
  return [
    {
      label: 'CLI command',
      run: () =>
        toasts.copy(
          asCliCommand(request, workspace.info ?? { root: '.', shell: 'posix' }, composer.sender?.lane ?? ''),
          'the command',
        ),
    },
    { label: 'SDK call, in a module', run: () => toasts.copy(asModuleCall(request), 'the call') },
    { label: 'SDK call, in a script or test', run: () => toasts.copy(asClientCall(request), 'the call') },
    { label: 'JSON', run: () => toasts.copy(JSON.stringify(request.intent, null, 2), 'the intent') },
  ];
});
</script>

<template>
  <section
    class="pane"
    aria-label="Intent composer"
    @pointerenter="history.refresh"
    @focusin="history.refresh"
  >
    <div class="scroll">
      <div class="block">
        <div class="form">
          <template v-if="composition.raw === null">
            <label for="composer-action">Action</label>
            <SuggestField
              id="composer-action"
              class="mono"
              placeholder="Choose or type an action"
              :model-value="composition.action"
              :options="actionOptions"
              @update:model-value="composer.setAction"
            />
          </template>
          <label for="composer-name">Name</label>
          <SuggestField
            id="composer-name"
            v-model="composition.name"
            :placeholder="composer.blank ? 'A name to reuse it by' : composer.defaultName"
            :options="nameOptions"
          />
          <template v-if="composition.raw === null">
            <label for="composer-handler">Handler</label>
            <SuggestField
              id="composer-handler"
              v-model="composition.handler"
              placeholder="Any module that matches"
              :options="handlerOptions"
            />
          </template>
          <label for="composer-sender">Send as</label>
          <select
            id="composer-sender"
            class="field"
            :value="composer.sender?.lane ?? ''"
            @change="composition.senderLane = ($event.target as HTMLSelectElement).value"
          >
            <option value="">the console</option>
            <option v-for="{ lane } in composer.senders" :key="lane" :value="lane">{{ lane }}</option>
          </select>
          <label for="composer-surface">Surface</label>
          <div class="across">
            <select id="composer-surface" v-model="composition.relation.arrangement" class="field">
              <option :value="undefined">copresent</option>
              <option>sequential</option>
              <option>ontop</option>
            </select>
            <label v-if="composer.sender" class="across fixed" title="Removed with its parent">
              <input
                v-model="composition.relation.dependency"
                type="checkbox"
                true-value="dependent"
                false-value="none"
              />dependent
            </label>
          </div>
        </div>
        <p v-if="doc && composition.raw === null" class="soft wrap">{{ doc }}</p>
      </div>

      <div v-if="composition.raw !== null" class="block" @input="composition.isEdited = true">
        <textarea
          v-model="composition.raw"
          class="field mono"
          rows="16"
          aria-label="Intent as JSON"
          autocomplete="off"
          spellcheck="false"
          :aria-invalid="composer.intent.problem !== undefined"
        />
      </div>
      <div v-else class="block" @input="composition.isEdited = true">
        <div class="across">
          <h3 class="caption grow">Parameters</h3>
          <IconButton
            class="small"
            :icon="Plus"
            label="Add a parameter"
            @click="composition.parameters.push(draftOf('', {}))"
          />
        </div>
        <p v-if="composition.parameters.length === 0" class="soft">
          {{
            declarers.length > 0 ? 'This action takes none.' : 'Choosing an action lays out its parameters.'
          }}
        </p>
        <ParameterEditor
          v-for="(draft, index) in composition.parameters"
          :key="draft.key"
          :model-value="draft"
          @update:model-value="composition.parameters[index] = $event"
          @remove="composition.parameters.splice(index, 1)"
        />
      </div>
    </div>
    <ComposerAnswer />

    <div class="stack fixed foot">
      <ForecastBox class="forecast" />
      <div class="across" style="gap: 2px">
        <MenuButton label="History" align="start" :items="historyItems"><History /></MenuButton>
        <MenuButton label="Copy as" align="start" :items="copyItems"><Copy /></MenuButton>
        <IconButton
          :icon="Braces"
          label="Raw JSON"
          :aria-pressed="composition.raw !== null"
          :title="
            composer.canToggleRaw || composer.intent.problem
              ? 'Raw JSON'
              : 'The form cannot hold this intent as it is'
          "
          :disabled="!composer.canToggleRaw"
          @click="composer.toggleRaw"
        />
        <span class="grow" />
        <ActionButton
          class="btn primary"
          :aria-keyshortcuts="`${MOD === 'Ctrl+' ? 'Control' : 'Meta'}+Enter`"
          command="send"
        >
          Send <kbd aria-hidden="true">{{ MOD }}↵</kbd>
        </ActionButton>
      </div>
    </div>
  </section>
</template>

<style scoped>
.foot {
  gap: 8px;
  max-height: 48%;
  padding: 10px 12px;
  border-top: 1px solid var(--border);
  background: var(--bg);
}

.forecast {
  min-height: 0;
  overflow: auto;
}
</style>
