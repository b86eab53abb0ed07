import type { Failure } from '@protocol';
import { computed, getCurrentScope, shallowRef, type Ref } from 'vue';
import { useActions } from './actions-store';

interface OwnAction {
  run(): Promise<void>;
  isBusy: Readonly<Ref<boolean>>;
  failure: Ref<Failure | undefined>;
}

/** An action whose component draws the failure. If the component is gone by then, a toast shows the failure. */
export function useAction(work: () => unknown): OwnAction {
  const actions = useActions();
  const scope = getCurrentScope();
  const id = Symbol();
  const failure = shallowRef<Failure>();

  function run(): Promise<void> {
    failure.value = undefined;
    return actions.run({ id, run: work }, (reason) => {
      failure.value = reason;
      return scope?.active === true;
    });
  }

  return { run, isBusy: computed(() => actions.isBusy(id)), failure };
}
