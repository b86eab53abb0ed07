<script setup lang="ts">
import { toList } from '@common/collections';
import { Pencil } from '@lucide/vue';
import type { Json, LinkContent, LinkDescription, Parameter } from '@protocol';
import { computed } from 'vue';
import { useBus } from '../../bus/bus-store';
import IconButton from '../../controls/IconButton.vue';
import JsonDialog from '../../controls/JsonDialog.vue';
import { useDialogs } from '../../state/dialogs-store';
import { usePicking } from '../../state/picking-store';
import JsonTree from '../../ui/values/JsonTree.vue';
import SuggestButton from './SuggestButton.vue';

const props = defineProps<{ story: string; link: LinkDescription; readOnly: boolean; withLane: boolean }>();
const bus = useBus();
const dialogs = useDialogs();
const picking = usePicking();

const address = computed(() => ({
  story: props.story,
  path: props.link.path,
  name: props.link.name,
  own: props.link.own,
}));
const types = computed(() => toList(props.link.content.type ?? props.link.allowed ?? []).join(' | '));
const whole = async (): Promise<LinkContent> =>
  props.link.abridged ? bus.call('link.get', address.value) : props.link.content;

const pick = (path: string[], value: Json): void =>
  picking.take?.({ kind: 'link', link: props.link, path, value });

async function asParameter(): Promise<Record<string, Parameter>> {
  const { entity, type, value } = await whole();
  return { link: entity === undefined ? { type, value } : { entity } };
}

async function edit(): Promise<void> {
  const { entity, type, value: before } = await whole();
  const target = address.value;
  dialogs.show(JsonDialog, {
    title: `Edit ${props.link.name}`,
    description: entity
      ? `This link holds ${entity}, so you are editing that entity.`
      : 'Whoever watches this link hears of the change.',
    action: 'Write',
    value: before,
    // Without a type, a string would be sent as the string type, whatever the link's type is.
    save: (value: Json) =>
      entity
        ? bus.call('entity.set', { story: target.story, reference: entity, data: value })
        : bus.call('link.set', {
            ...target,
            value,
            type: typeof value === 'string' ? (type ?? props.link.allowed?.[0]) : undefined,
          }),
  });
}
</script>

<template>
  <div role="group" :aria-label="`Link ${link.name} of ${link.lane}`">
    <div class="across" style="gap: 4px; min-height: 22px">
      <span class="clip"
        ><span v-if="withLane" class="soft">{{ link.lane }} · </span
        ><span class="strong">{{ link.name }}</span></span
      >
      <span v-if="link.own || (link.direction && link.direction !== 'input')" class="tag violet">{{
        link.own ? 'own' : link.direction
      }}</span>
      <span class="grow" />
      <SuggestButton
        v-if="link.content.type && link.content.value !== undefined && !(readOnly && link.abridged)"
        :subject="link.name"
        :values="asParameter"
      />
      <IconButton v-if="!readOnly" class="small" :icon="Pencil" :label="`Edit ${link.name}`" :run="edit" />
    </div>
    <code v-if="types" class="soft clip" style="display: block" :title="types"
      >{{ link.content.entity ? `${link.content.entity} · ` : '' }}{{ types }}</code
    >
    <JsonTree
      v-if="link.content.value !== undefined"
      :value="link.content.value"
      :pick="picking.take && !link.abridged ? pick : undefined"
    />
    <span v-else class="soft">empty</span>
  </div>
</template>
