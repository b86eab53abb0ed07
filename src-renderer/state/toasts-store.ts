import type { Failure } from '@protocol';
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';

const CONFIRMATION_MS = 2500;
const MOST_TOASTS = 3;

export interface Toast {
  id: number;
  message: string;
  lasting: boolean;
  status?: Failure['status'];
  /** The id of the action that failed. */
  subject?: string | symbol;
  stopWatching?: () => void;
}

/** Tells the user how what they asked for went. */
export const useToasts = defineStore('toasts', () => {
  const list = shallowRef<Toast[]>([]);
  let nextToast = 1;

  function remove(isDone: (toast: Toast, index: number) => boolean): void {
    const done = list.value.filter(isDone);
    for (const toast of done) toast.stopWatching?.();
    if (done.length > 0) list.value = list.value.filter((toast) => !done.includes(toast));
  }

  function dismiss(id: number): void {
    remove((toast) => toast.id === id);
  }

  /** A confirmation goes by itself; a failure stays until it is dismissed or fixed. */
  function tell(
    news: string | Failure,
    lasting = typeof news !== 'string',
    { subject, until }: { subject?: Toast['subject']; until?: () => unknown } = {},
  ): void {
    const id = nextToast++;
    const toast = { id, lasting, subject, ...(typeof news === 'string' ? { message: news } : news) };
    remove(({ message }) => message === toast.message);
    remove((_, index) => index <= list.value.length - MOST_TOASTS);
    list.value = [...list.value, { ...toast, stopWatching: until && watch(until, () => dismiss(id)) }];
    if (!lasting) setTimeout(() => dismiss(id), CONFIRMATION_MS);
  }

  async function copy(text: string, what: string): Promise<void> {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`);
  }

  return { list, dismiss, tell, copy };
});
