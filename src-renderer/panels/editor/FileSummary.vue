<script setup lang="ts">
import { Wrench } from '@lucide/vue';
import { computed } from 'vue';
import { useOpenFiles } from '../../state/open-files-store';
import EmptyState from '../../ui/layout/EmptyState.vue';
import SeverityIcon from '../../ui/status/SeverityIcon.vue';
import ModulePreview from './ModulePreview.vue';
import SourceSummary from './SourceSummary.vue';

const ABOUT = {
  manifest: 'This file declares no module, so it is not indexed.',
  template:
    "This template lists its package's actions, and says which parameters are optional and which are outputs.",
  types: 'This file gives types their schemas, for the whole workspace.',
  schema: 'Values of its type are checked against this schema as soon as it is saved.',
  scenario: 'This scenario has no mistakes. Run it from the Scenarios view.',
  settings: 'These settings apply to the whole workspace as soon as they are saved.',
};

const openFiles = useOpenFiles();
const tab = computed(() => openFiles.active);
const check = computed(() => tab.value?.checked?.check);
const broken = computed(() => check.value?.diagnostics.some(({ severity }) => severity === 'error'));
</script>

<template>
  <section class="pane" aria-label="As the framework reads it">
    <div class="bar" style="padding-left: 12px">
      <h2 class="caption grow clip">As it is read</h2>
      <span v-if="check && check.dialect !== 'none'" class="tag blue">{{ check.dialect }}</span>
      <span v-if="tab?.disk" class="tag grey"
        >{{ tab.disk.encoding }}{{ tab.text.includes('\r\n') ? ', CRLF' : '' }}</span
      >
    </div>
    <div v-if="tab && check" class="scroll">
      <ul
        v-if="check.diagnostics.length > 0"
        aria-label="Problems in this file"
        style="border-bottom: 1px solid var(--border)"
      >
        <li v-for="(diagnostic, index) in check.diagnostics" :key="index" class="block">
          <button type="button" class="across from-top" @click="openFiles.show(tab, diagnostic)">
            <SeverityIcon :severity="diagnostic.severity" />
            <span class="grow wrap"
              >{{ diagnostic.message }}
              <span class="soft numeric">{{ diagnostic.line }}:{{ diagnostic.column }}</span></span
            >
          </button>
          <div v-if="diagnostic.fixes.length > 0" class="across flow remedy">
            <button
              v-for="fix in diagnostic.fixes"
              :key="fix.title"
              type="button"
              class="btn small"
              :title="fix.title"
              @click="openFiles.applyFix(tab, fix)"
            >
              <Wrench /><span class="clip">{{ fix.title }}</span>
            </button>
          </div>
          <p v-else class="soft remedy">{{ diagnostic.remedy }}</p>
        </li>
      </ul>
      <SourceSummary
        v-if="check.kind === 'source'"
        :file="tab.file"
        :module="check.module"
        :loaded-by="check.loadedBy"
      />
      <ModulePreview v-else-if="check.module" :module="check.module" />
      <p v-else class="block soft">
        {{ broken ? 'While it has errors, this file is not used.' : ABOUT[check.kind] }}
      </p>
    </div>
    <EmptyState v-else-if="!tab" text="An open manifest appears here as the framework understands it." />
  </section>
</template>

<style scoped>
.remedy {
  padding-left: 20px;
}
</style>
