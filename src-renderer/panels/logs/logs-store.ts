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
    () => {
      lane.value = '';
    },
  );
  // A filter might hide the lines that were asked for, so its text is set aside while they are shown.
  let aside = '';
  watch(
    () => selection.logsAround,
    (around) => {
      if (around) {
        aside = text.value || aside;
        text.value = '';
        lane.value = '';
      } else {
        text.value ||= aside;
        aside = '';
      }
    },
    { flush: 'sync' },
  );

  return { text, lane };
});
