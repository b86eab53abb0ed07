import type { Failure } from '@protocol';
import { computed, getCurrentScope, shallowRef, type Ref } from 'vue';
import { useActions } from './actions-store';

interface OwnAction<T> {
  run(): Promise<void>;
  isBusy: Readonly<Ref<boolean>>;
  result: Ref<T | undefined>;
  failure: Ref<Failure | undefined>;
}

/** An action whose component draws how it went. If the component is gone by then, a toast shows a failure. */
export function useAction<T>(work: () => Promise<T>): OwnAction<T> {
  const actions = useActions();
  const scope = getCurrentScope();
  const id = Symbol();
  const result = shallowRef<T>();
  const failure = shallowRef<Failure>();

  async function start(): Promise<void> {
    result.value = undefined;
    failure.value = undefined;
    result.value = await work();
  }

  function run(): Promise<void> {
    return actions.run({ id, run: start }, (reason) => {
      failure.value = reason;
      return scope?.active === true;
    });
  }

  return { run, isBusy: computed(() => actions.isBusy(id)), result, failure };
}
