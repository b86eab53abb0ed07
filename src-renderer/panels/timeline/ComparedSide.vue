<script setup lang="ts">
import { lastWord } from '@common/text/names';
import { truncate } from '@common/text/words';
import type { ComparedLine } from '@protocol';
import { computed } from 'vue';
import { ownName, visible } from '../../ui/text';

const props = defineProps<{ line: ComparedLine; of: 'a' | 'b' }>();
const side = computed(() => props.line[props.of]);
const changed = computed(() =>
  props.line.changes.slice(0, 3).map((change) => {
    const value = props.of === 'a' ? change.before : change.after;
    return {
      key: lastWord(change.where),
      text: value === undefined ? 'absent' : truncate(JSON.stringify(value), 80),
    };
  }),
);
</script>

<template>
  <div class="across side" :class="[of, { alone: side && !(line.a && line.b) }]" role="gridcell">
    <template v-if="side">
      <span class="clip fixed medium lane" :title="side.lane">{{ ownName(side.lane) }}</span>
      <span class="soft fixed label">{{ side.label }}</span>
      <span v-if="changed.length > 0" class="grow clip mono">
        <template v-for="({ key, text }, index) in changed" :key="index"
          ><span class="soft">{{ index > 0 ? ' ' : '' }}{{ visible(key) }}{{ ' ' }}</span
          ><component :is="of === 'a' ? 'del' : 'ins'">{{ text }}</component></template
        >
      </span>
      <span v-else class="grow clip" :title="side.detail"
        ><span v-if="line.difference && line.a && line.b" class="amber toned">moved: </span
        >{{ ['answered', 'failed', 'shown'].includes(side.label) ? '' : `${lastWord(side.title)} `
        }}<span class="soft">{{ visible(side.detail) }}</span></span
      >
    </template>
    <span v-else class="soft">—<span class="unseen">did not happen</span></span>
  </div>
</template>

<style scoped>
.side {
  padding: 0 10px;
}

.b {
  border-left: 1px solid var(--border);
}

.a.alone {
  background: var(--red-bg);
}

.b.alone {
  background: var(--green-bg);
}

.lane {
  width: 22%;
}

.label {
  min-width: 62px;
}
</style>
