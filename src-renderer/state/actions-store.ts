import type { Failure } from '@protocol';
import { failureOf } from '@protocol/errors';
import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import { useBus } from '../bus/bus-store';
import { useToasts } from './toasts-store';

/** Work that may take time or fail. */
export interface Action {
  /** Actions with the same id are busy together. */
  id: string | symbol;
  /** The success of an action dismisses the failures of those with the same subject. The default is the id. */
  subject?: string;
  run(): unknown;
  /** Every request counts, as with a tap or an arrow key, so the action is never busy. */
  repeatable?: boolean;
  /** Its failure is also dismissed when this changes, which says that the cause may be gone. */
  until?: () => unknown;
}

/** Runs every action of the window. */
export const useActions = defineStore('actions', () => {
  const bus = useBus();
  const toasts = useToasts();
  const busy = shallowReactive(new Set<Action['id']>());

  /** Does nothing while the action is busy. A failure becomes a toast, unless `showFailure` returns true. */
  async function run(action: Action, showFailure?: (failure: Failure) => boolean): Promise<void> {
    const { id, subject = id, repeatable, until } = action;
    if (busy.has(id)) return;
    if (!repeatable) busy.add(id);
    const earlierFailures = toasts.list.filter((toast) => toast.subject === subject);
    try {
      await action.run();
      for (const toast of earlierFailures) toasts.dismiss(toast.id);
    } catch (error) {
      const failure = failureOf(error);
      if (!showFailure?.(failure)) toasts.tell(failure, true, { subject, until });
    } finally {
      busy.delete(id);
    }
  }

  watch(
    () => bus.state === 'open',
    (isOpen) => {
      for (const { id, status } of toasts.list)
        if (isOpen && status === 'BUS_UNAVAILABLE') toasts.dismiss(id);
    },
  );

  return { run, isBusy: (id: Action['id']) => busy.has(id) };
});
