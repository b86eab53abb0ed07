import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';

/** The filters of the logs, which outlast a visit to the problems. */
export const useLogs = defineStore('logs', () => {
  const stories = useStories();
  const selection = useSelection();
  const text = ref('');
  const lane = ref('');

  watch(
    () => stories.id,
    () => (lane.value = ''),
  );
  // A filter might hide the lines that were asked for, so its text is set aside while they are shown.
  let aside = '';
  watch(
    () => selection.logsAround,
    (around) => {
      if (around) [aside, text.value, lane.value] = [text.value || aside, '', ''];
      else [aside, text.value] = ['', text.value || aside];
    },
    { flush: 'sync' },
  );

  return { text, lane };
});
