import { defineStore } from 'pinia';
import { computed, ref, type Ref } from 'vue';
import { useRemembered } from '../ui/use-remembered';

type Layout = 'timeline' | 'stage' | 'both';

/** What the window shows where. */
export const useNavigation = defineStore('navigation', () => {
  const screen = ref<'story' | 'manifests' | 'scenarios'>('story');
  /** On the Scenarios screen, the file is shown in place of the run's story. */
  const editingScenario = ref(false);
  /** On the Scenarios screen, the steps stand where the composer does. */
  const side = ref<'compose' | 'inspect'>('compose');
  const layouts = {
    story: useRemembered<Layout>('layout', 'timeline'),
    scenarios: useRemembered<Layout>('scenario-layout', 'both'),
  };
  const screenLayout = (): Ref<Layout> => layouts[screen.value === 'scenarios' ? 'scenarios' : 'story'];
  const layout = computed({
    get: () => screenLayout().value,
    set: (chosen) => (screenLayout().value = chosen),
  });
  const drawer = useRemembered<'logs' | 'problems'>('drawer', 'logs');

  return { screen, editingScenario, side, layout, drawer };
});
