import { STRING_TYPE } from '@common/string-type';
import type { Failure, Forecast, Intent, Json } from '@protocol';
import { isObject } from '@protocol/values';
import { computed, onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import { useQuery } from '../../bus/use-query';
import { useStories } from '../../state/stories-store';
import { LARGE_TEXT } from '../../ui/parse-json';
import { useComposer } from './composer-store';
import type { Send } from './copy-as';
import { memberOf } from './value-shape';

/** Longer than the time between two keys. */
const PAUSE_MS = 500;

/** An empty slot finds the same modules as a value of its type does. Raw JSON may have anything here. */
function asEmptySlot(parameter: Json): Json {
  if (!isObject(parameter)) return parameter;
  const { value, ...slot } = parameter;
  const type = slot.type ?? (typeof value === 'string' ? STRING_TYPE : memberOf(value, '@type'));
  return typeof type === 'string' && slot.entity === undefined ? { ...slot, type } : parameter;
}

function withoutValues(intent: Intent): Intent {
  const parameters = memberOf(intent as Json, 'parameters');
  if (!isObject(parameters)) return intent;
  const slots = Object.entries(parameters).map(([name, given]) => [name, asEmptySlot(given)]);
  return { ...intent, parameters: Object.fromEntries(slots) as Intent['parameters'] };
}

/**
 * What sending the composer's intent would do. Large values do not go to the host at each key. They are checked
 * against their schemas apart, when the intent itself has changed and the typing pauses.
 */
export function useForecast(): {
  forecast: Readonly<Ref<Forecast | null>>;
  error: Readonly<Ref<Failure | null>>;
} {
  const stories = useStories();
  const composer = useComposer();
  const isLarge = computed(() => {
    const { raw, parameters } = composer.composition;
    return (raw?.length ?? parameters.reduce((sum, { text }) => sum + text.length, 0)) > LARGE_TEXT;
  });

  const placed = useQuery(
    'story.forecast',
    () => {
      const { request } = composer;
      return request && isLarge.value ? { ...request, intent: withoutValues(request.intent) } : request;
    },
    (changes) => changes.workspace || stories.concerns(changes),
  );

  const toCheck = shallowRef<Send | null>(null);
  let timer: ReturnType<typeof setTimeout> | undefined;
  watch(
    [() => isLarge.value && composer.intent, () => stories.id],
    ([largeIntent]) => {
      clearTimeout(timer);
      const { request } = composer;
      if (!largeIntent || !request) toCheck.value = null;
      else
        timer = setTimeout(() => {
          toCheck.value = { ...request, name: 'main', as: [] };
        }, PAUSE_MS);
    },
    { immediate: true },
  );
  onScopeDispose(() => clearTimeout(timer));
  const checked = useQuery(
    'story.forecast',
    toCheck,
    // What broke a schema may be an entity of the story.
    (changes): boolean =>
      changes.workspace ||
      (stories.concerns(changes) && checked.data.value?.resolution?.mismatch !== undefined),
  );

  const error = computed(() => checked.error.value ?? placed.error.value);
  const forecast = computed(() => {
    const whole = checked.data.value;
    if (error.value || !placed.data.value) return null;
    if (!whole?.resolution?.mismatch) return placed.data.value;
    return whole.error ? whole : { ...placed.data.value, resolution: whole.resolution };
  });
  return { forecast, error };
}
