import { defineStore } from 'pinia';
import { computed, ref, type Ref } from 'vue';
import { useRemembered } from '../ui/use-remembered';
import { useWorkspace } from './workspace-store';

type Layout = 'timeline' | 'stage' | 'both';

/** What the window shows where. */
export const useNavigation = defineStore('navigation', () => {
  const workspace = useWorkspace();
  const screen = ref<'story' | 'manifests' | 'scenarios'>('story');
  /** On the Scenarios screen, the file is shown in place of the run's story. */
  const editingScenario = ref(false);
  /** On the Scenarios screen, the steps stand where the composer does. */
  const side = ref<'compose' | 'inspect'>('compose');
  const layouts = {
    story: useRemembered<Layout | ''>('layout', ''),
    scenarios: useRemembered<Layout>('scenario-layout', 'both'),
  };
  const screenLayout = (): Ref<Layout | ''> => layouts[screen.value === 'scenarios' ? 'scenarios' : 'story'];
  const layout = computed({
    // A workspace with a tour is meant to be shown, so until the user chooses, it has its Stage up.
    get: (): Layout => screenLayout().value || (workspace.info?.tour ? 'both' : 'timeline'),
    set: (chosen) => {
      screenLayout().value = chosen;
    },
  });
  const drawer = useRemembered<'logs' | 'problems'>('drawer', 'logs');

  return { screen, editingScenario, side, layout, drawer };
});
