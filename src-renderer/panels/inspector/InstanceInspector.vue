<script setup lang="ts">
import { plural } from '@common/text/words';
import { X } from '@lucide/vue';
import type { InstanceDescription, StoryDescription } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import ActionButton from '../../controls/ActionButton.vue';
import IconButton from '../../controls/IconButton.vue';
import TextButton from '../../controls/TextButton.vue';
import { useDebugger } from '../../state/debugger-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useSelection } from '../../state/selection-store';
import { useWorkspace } from '../../state/workspace-store';
import FactRow from '../../ui/layout/FactRow.vue';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import { STATE_TONES } from '../../ui/status/tones';
import DottedName from '../../ui/values/DottedName.vue';

const MOST_LIVES = 20;

const props = defineProps<{ story: StoryDescription; instance: InstanceDescription }>();
const bus = useBus();
const workspace = useWorkspace();
const selection = useSelection();
const openFiles = useOpenFiles();
const devTools = useDebugger();

const live = computed(() => props.instance.state === 'running' || props.instance.state === 'starting');
const state = computed(() => {
  const { removed, stateAtExport } = props.instance;
  if (stateAtExport) return `was ${stateAtExport}`;
  return removed ? 'removed' : props.instance.state;
});
const node = computed(() => props.instance.lives.at(-1)?.node);
const file = computed(() => workspace.byUrl.get(props.instance.url)?.file);
/** Asks are counted in the stories that send them. */
function describeLife({ pid, intents }: InstanceDescription['lives'][number]): string {
  const count = !props.story.ofAgents && plural(intents, props.instance.agent ? 'ask' : 'intent');
  return [pid !== null && `pid ${pid}`, count].filter(Boolean).join(', ');
}

const control = (
  method: 'story.stopModule' | 'story.crashModule' | 'story.restartModule' | 'story.removeModule',
): Promise<unknown> => bus.call(method, { story: props.story.id, path: props.instance.path });
</script>

<template>
  <div class="block">
    <div class="across">
      <span class="tag" :class="STATE_TONES[instance.state]">{{ state }}</span>
      <h2 class="grow strong wrap">{{ instance.lane }}</h2>
      <RunnerTag :runner="instance.runner" />
      <IconButton class="small" :icon="X" label="Clear the selection" @click="selection.clear()" />
    </div>
    <dl class="facts">
      <FactRow label="Module" class="mono"><DottedName :name="instance.url" /></FactRow>
      <FactRow v-if="file" label="Manifest">
        <ActionButton class="link" :run="() => openFiles.open(file ?? '')">
          <DottedName :name="file" />
        </ActionButton>
      </FactRow>
      <FactRow v-if="live && instance.pid !== null" label="Process" class="numeric">
        pid {{ instance.pid }}
      </FactRow>
      <FactRow v-if="node" label="Runs on">
        Node {{ node.version }}{{ node.path ? '' : ", Storyscope's own" }}
        <code v-if="node.path" class="soft wrap" style="display: block">{{ node.path }}</code>
      </FactRow>
      <FactRow v-if="instance.inspector" label="Inspector">
        <code style="word-break: break-all">{{ instance.inspector }}</code>
        <ActionButton
          class="link"
          style="display: block"
          :run="() => devTools.copyConfiguration(instance.url, instance.inspector)"
        >
          Copy VS Code configuration
        </ActionButton>
      </FactRow>
      <FactRow v-if="!instance.agent" label="Latest intent">
        <button type="button" class="link" @click="selection.jumpTo(instance.latestIntent)">
          event {{ instance.latestIntent }}
        </button>
      </FactRow>
    </dl>
    <p v-if="instance.agent && !story.ofAgents && !story.readOnly" class="soft">
      This agent serves all the stories of the profile.
      <ActionButton class="link" command="show-agents">Show all its changes and logs</ActionButton>
    </p>
    <div v-if="!instance.removed && !story.readOnly" class="across flow">
      <TextButton
        v-if="story.debuggable?.includes(instance.lane)"
        class="small"
        label="Debug"
        :disabled="!live"
        :title="`${devTools.label}, without restarting it`"
        :run="() => devTools.show(story.id, instance.path)"
      />
      <TextButton class="small" label="Stop" :disabled="!live" :run="() => control('story.stopModule')" />
      <TextButton class="small" label="Restart" :run="() => control('story.restartModule')" />
      <TextButton class="small" label="Crash" :disabled="!live" :run="() => control('story.crashModule')" />
      <TextButton
        v-if="!instance.agent"
        class="small"
        label="Remove"
        :run="() => control('story.removeModule')"
      />
    </div>
  </div>

  <section class="block" aria-label="Lives">
    <h3 class="caption">Processes under this name</h3>
    <button
      v-for="life in instance.lives.slice(-MOST_LIVES).reverse()"
      :key="life.from"
      type="button"
      class="across"
      @click="selection.jumpTo(life.from)"
    >
      <span class="link clip">{{ workspace.nameOf(life.url) }}</span>
      <span class="soft grow clip numeric">{{ describeLife(life) }}</span>
      <span class="soft">{{ life.end?.replace('-', ' ') ?? (story.readOnly ? 'at export' : 'now') }}</span>
    </button>
  </section>
</template>
