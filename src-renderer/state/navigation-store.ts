import { defineStore } from 'pinia';
import { computed, readonly, shallowReactive, toRefs, watch } from 'vue';
import { loadNavigation, saveNavigation, type Layout, type Navigation } from './saved-navigation';
import { useWorkspace } from './workspace-store';

export type NavigationChange = Partial<Navigation & { layout: Layout }>;

/** The members of the window's `Navigation`, which only `go` changes. The workspace must have loaded first. */
export const useNavigation = defineStore('navigation', () => {
  const workspace = useWorkspace();
  const root = workspace.info?.root ?? '';
  const current = shallowReactive(loadNavigation(root));
  const layoutMember = computed(() => (current.screen === 'scenarios' ? 'scenarioLayout' : 'storyLayout'));
  // Until the user chooses, a workspace with a tour shows its Stage.
  const layout = computed(
    (): Layout => current[layoutMember.value] || (workspace.info?.tour ? 'both' : 'timeline'),
  );

  /** A `layout` applies to the screen that is shown after the change. */
  function go({ layout: chosen, ...change }: NavigationChange): void {
    Object.assign(current, change);
    if (chosen) current[layoutMember.value] = chosen;
  }

  watch(current, () => saveNavigation(root, current));

  return { ...toRefs(readonly(current)), layout, go };
});
