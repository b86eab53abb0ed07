import { quote } from '@common/text/words';
import type { Changes } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useBus } from '../bus/bus-store';
import { useQuery } from '../bus/use-query';
import { useNavigation } from './navigation-store';
import { useWorkspace } from './workspace-store';

export const useStories = defineStore('stories', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const workspace = useWorkspace();

  const summaries = useQuery('story.list', {}, ({ stories }) => stories.length > 0);
  const list = computed(() => summaries.data.value?.stories ?? []);
  const loaded = computed(() => summaries.data.value !== null);
  /** The chosen story or, until one is chosen, the newest. A scenario's runs do not displace a person's own. */
  const id = computed(
    () =>
      (
        list.value.find((story) => story.id === navigation.story) ??
        list.value.filter(({ ofScenario }) => !ofScenario).at(-1) ??
        list.value.at(-1)
      )?.id ?? null,
  );
  /** Those to choose from. A scenario's story is reached through the scenario. */
  const offered = computed(() => list.value.filter((story) => !story.ofScenario || story.id === id.value));
  const concerns = ({ stories }: Changes): boolean => id.value !== null && stories.includes(id.value);
  const fetched = useQuery(
    'story.get',
    () => (id.value === null ? null : { story: id.value }),
    concerns,
  ).data;
  const current = computed(() => (fetched.value?.id === id.value ? fetched.value : null));

  /** Rises when the current story is deleted and made again under its name, as at each run of a scenario. */
  const remakes = ref(0);
  let seen = current.value;
  watch(current, (story) => {
    if (story?.id === seen?.id && seen?.startedAt && story?.startedAt !== seen.startedAt) remakes.value++;
    seen = story ?? seen;
  });

  const select = (story: string): void => navigation.go({ story });
  const show = (story: string): void => navigation.go({ story, screen: 'story' });

  async function create(story: string): Promise<void> {
    if (list.value.some((other) => other.id === story))
      throw new StoryscopeError(
        'INVALID_STORY_ID',
        `A story named ${quote(story)} exists already. Choose another name.`,
      );
    await bus.call('story.create', { story });
    await summaries.refresh();
    show(story);
  }

  async function playTour(): Promise<void> {
    if (workspace.info?.tour) show(workspace.info.tour.story);
    await bus.call('workspace.playTour', {});
  }

  return { list, offered, loaded, id, current, remakes, concerns, select, show, create, playTour };
});
