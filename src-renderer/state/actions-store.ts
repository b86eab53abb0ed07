import type { Failure } from '@protocol';
import { failureOf } from '@protocol/errors';
import { defineStore } from 'pinia';
import { shallowReactive } from 'vue';
import { useToasts } from './toasts-store';

/** Work that may take time or fail. */
export interface Action {
  /** Actions with the same id are busy together, and the success of one dismisses the failures of the others. */
  id: string | symbol;
  run(): unknown;
  /** Every request counts, as with a tap or an arrow key, so the action is never busy. */
  repeatable?: boolean;
  /** Its failure is also dismissed when this changes, which says that the cause may be gone. */
  until?: () => unknown;
}

/** Runs every action of the window. */
export const useActions = defineStore('actions', () => {
  const toasts = useToasts();
  const busy = shallowReactive(new Set<Action['id']>());

  /** Does nothing while the action is busy. A failure becomes a toast, unless `showFailure` returns true. */
  async function run(action: Action, showFailure?: (failure: Failure) => boolean): Promise<void> {
    const { id, repeatable, until } = action;
    if (busy.has(id)) return;
    if (!repeatable) busy.add(id);
    const earlierFailures = toasts.list.filter(({ subject }) => subject === id);
    try {
      await action.run();
      for (const toast of earlierFailures) toasts.dismiss(toast.id);
    } catch (error) {
      const failure = failureOf(error);
      if (!showFailure?.(failure)) toasts.tell(failure, true, { subject: id, until });
    } finally {
      busy.delete(id);
    }
  }

  return { run, isBusy: (id: Action['id']) => busy.has(id) };
});
