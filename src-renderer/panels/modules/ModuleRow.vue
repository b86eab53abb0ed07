<script setup lang="ts">
import { blankHeadline } from '@common/text/headline';
import { plural } from '@common/text/words';
import { CircleSlash, RefreshCw } from '@lucide/vue';
import type { IndexEntry } from '@protocol';
import { computed } from 'vue';
import ActionButton from '../../controls/ActionButton.vue';
import MenuButton from '../../controls/MenuButton.vue';
import { useNavigation } from '../../state/navigation-store';
import { useOpenFiles } from '../../state/open-files-store';
import RunnerTag from '../../ui/status/RunnerTag.vue';
import SeverityIcon from '../../ui/status/SeverityIcon.vue';
import StateDot from '../../ui/status/StateDot.vue';
import LongName from '../../ui/values/LongName.vue';
import { useModuleActions } from './module-actions';

const props = defineProps<{ entry: IndexEntry }>();
const navigation = useNavigation();
const openFiles = useOpenFiles();
const actionsFor = useModuleActions();
const actions = computed(() => actionsFor(props.entry));

const subtitle = computed(() => {
  const { module, errors, cannotRun } = props.entry;
  if (!module) return `Not indexed: ${plural(errors, 'error')}`;
  if (module.suggestionHeadline !== null) return blankHeadline(module.suggestionHeadline);
  const names = new Set(module.intentFilters.map(({ action }) => action));
  return cannotRun ? 'Nothing to run' : plural(names.size, 'action');
});

/** On the Story screen a click composes for the module; elsewhere it opens the manifest. */
function activate(): unknown {
  const { file, module } = props.entry;
  return file === null || (navigation.screen === 'story' && module)
    ? actions.value[0]?.run()
    : openFiles.open(file);
}
</script>

<template>
  <div class="item split">
    <ActionButton class="grow two-lines" :title="entry.url" :run="activate">
      <span class="across">
        <SeverityIcon v-if="!entry.module" severity="error" />
        <CircleSlash
          v-else-if="entry.cannotRun && entry.instances === 0"
          class="soft"
          role="img"
          aria-label="cannot run"
        />
        <span v-else class="lead"><StateDot :state="entry.instances > 0 ? 'running' : 'stopped'" /></span>
        <LongName class="medium" :name="entry.name" />
        <span class="soft clip grow tiny">{{ entry.dialect === 'none' ? '' : entry.dialect }}</span>
        <RunnerTag
          :runner="entry.stub ? 'stub' : entry.attached ? 'attached' : entry.debug ? 'debug' : null"
        />
        <RefreshCw v-if="entry.reload" class="soft" role="img" aria-label="reloads on save" />
        <span v-if="entry.warnings > 0" class="tag amber" :title="plural(entry.warnings, 'warning')"
          ><SeverityIcon severity="warning" />{{ entry.warnings }}</span
        >
        <span v-if="entry.instances > 0" class="tag green" :title="plural(entry.instances, 'instance')"
          >{{ entry.instances }}<span class="unseen"> running</span></span
        >
      </span>
      <span
        class="clip fine subtitle"
        :class="entry.module ? 'soft' : 'red toned'"
        :title="entry.cannotRun ?? undefined"
        ><template v-if="entry.module?.agent"><b class="blue toned medium">agent</b> · </template
        >{{ subtitle }}</span
      >
    </ActionButton>
    <MenuButton class="small" :label="`Actions for ${entry.name}`" :items="actions" />
  </div>
</template>

<style scoped>
.lead {
  display: grid;
  flex: none;
  place-items: center;
  width: 14px;
}

.subtitle {
  padding-left: 20px;
}
</style>
