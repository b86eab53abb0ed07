import { quote } from '@common/text/words';
import type { Changes, Params } from '@protocol';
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

  const summaries = useQuery('story.list', { withAgents: true }, ({ stories }) => stories.length > 0);
  const all = computed(() => summaries.data.value?.stories ?? []);
  const list = computed(() => all.value.filter(({ ofAgents }) => !ofAgents));
  const loaded = computed(() => summaries.data.value !== null);
  /** The chosen story or, until one is chosen, the newest. A scenario's runs do not displace a person's own. */
  const id = computed(
    () =>
      (
        all.value.find((story) => story.id === navigation.story) ??
        list.value.filter(({ ofScenario }) => !ofScenario).at(-1) ??
        list.value.at(-1)
      )?.id ?? null,
  );
  /** Those to choose from. A scenario's story is reached through the scenario, and the agents' through an agent. */
  const offered = computed(() =>
    all.value.filter((story) => !(story.ofScenario || story.ofAgents) || story.id === id.value),
  );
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

  async function create(story: string, profile: Omit<Params<'story.create'>, 'story'> = {}): Promise<void> {
    if (all.value.some((other) => other.id === story))
      throw new StoryscopeError(
        'INVALID_STORY_ID',
        `A story named ${quote(story)} exists already. Choose another name.`,
      );
    await bus.call('story.create', { story, ...profile });
    await summaries.refresh();
    show(story);
  }

  /** Shows the story in which the agents of the current story's profile run. */
  async function showAgents(): Promise<void> {
    const story = current.value && !current.value.readOnly ? current.value.id : undefined;
    const { agents } = await bus.call('profile.get', { story });
    await summaries.refresh();
    if (agents !== null) navigation.go({ story: agents, screen: 'story' });
  }

  async function playTour(): Promise<void> {
    if (workspace.info?.tour) show(workspace.info.tour.story);
    await bus.call('workspace.playTour', {});
  }

  return {
    list,
    offered,
    loaded,
    id,
    current,
    remakes,
    concerns,
    select,
    show,
    create,
    showAgents,
    playTour,
  };
});
