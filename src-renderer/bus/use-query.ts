import type { Changes, Failure, MethodName, Params, Result } from '@protocol';
import { failureOf } from '@protocol/errors';
import {
  computed,
  onScopeDispose,
  shallowRef,
  toValue,
  watch,
  type MaybeRefOrGetter,
  type ShallowRef,
} from 'vue';
import { useBus } from './bus-store';

export interface Query<T> {
  data: ShallowRef<T | null>;
  error: ShallowRef<Failure | null>;
  refresh: () => Promise<void>;
}

/**
 * Holds the host's answer to a call, and asks again when the params change, when `isStale` says that
 * a change concerns it, and after a reconnection. One call is in flight at a time, so a flood of
 * changes costs no more than a trickle. Null params mean that there is nothing to ask.
 */
export function useQuery<M extends MethodName>(
  method: M,
  params: MaybeRefOrGetter<Params<M> | null>,
  isStale?: (changes: Changes) => boolean,
): Query<Result<M>> {
  const bus = useBus();
  const data: ShallowRef<Result<M> | null> = shallowRef(null);
  const error = shallowRef<Failure | null>(null);
  const question = computed(() => JSON.stringify(toValue(params)));
  let running: Promise<void> | undefined;
  let again = false;

  async function ask(): Promise<void> {
    const asked = question.value;
    const given = toValue(params);
    try {
      const answer = given === null ? null : await bus.call(method, given);
      if (asked === question.value) {
        data.value = answer;
        error.value = null;
      }
    } catch (thrown) {
      const failure = failureOf(thrown);
      if (asked === question.value && failure.status !== 'BUS_UNAVAILABLE') {
        data.value = null;
        error.value = failure;
      }
    }
  }

  function refresh(): Promise<void> {
    again = true;
    running ??= (async () => {
      await Promise.resolve();
      while (again && bus.state === 'open') {
        again = false;
        await ask();
      }
      running = undefined;
    })();
    return running;
  }

  watch([question, () => bus.state, () => bus.showsSecrets], refresh, { immediate: true });
  onScopeDispose(bus.onChange((changes) => isStale?.(changes) && void refresh()));
  return { data, error, refresh };
}
