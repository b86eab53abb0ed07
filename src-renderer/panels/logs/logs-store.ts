import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';

export const useLogs = defineStore('logs', () => {
  const navigation = useNavigation();
  const stories = useStories();
  const text = ref('');
  const lane = ref('');
  /** The event whose surroundings are shown, instead of the latest lines. */
  const around = shallowRef<{ seq: number; time: number } | null>(null);

  watch(
    () => stories.id,
    () => ([lane.value, around.value] = ['', null]),
  );

  function showAround(seq: number, time: number): void {
    [text.value, lane.value, around.value] = ['', '', { seq, time }];
    navigation.drawer = 'logs';
  }

  return { text, lane, around, showAround };
});
