import type { Failure } from '@protocol';
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { failureOf } from '../bus/bus-store';

const CONFIRMATION_MS = 2500;
const MOST_TOASTS = 3;

export interface Toast {
  id: number;
  message: string;
  lasting: boolean;
  status?: Failure['status'];
  subject?: string;
  stopWatching?: () => void;
}

export interface Attempt {
  /** A failure goes when a later attempt on its subject succeeds. The default is any attempt by the same code. */
  subject?: string;
  /** It also goes when this changes, which says that its cause may be gone. */
  until?: () => unknown;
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
    { subject, until }: Attempt = {},
  ): void {
    const id = nextToast++;
    const toast = { id, lasting, subject, ...(typeof news === 'string' ? { message: news } : news) };
    remove(({ message }) => message === toast.message);
    remove((_, index) => index <= list.value.length - MOST_TOASTS);
    list.value = [...list.value, { ...toast, stopWatching: until && watch(until, () => dismiss(id)) }];
    if (!lasting) setTimeout(() => dismiss(id), CONFIRMATION_MS);
  }

  /** Runs something that the user asked for, and tells them if it fails. */
  async function attempt(
    work: () => unknown,
    { subject = String(work), until }: Attempt = {},
  ): Promise<void> {
    const began = nextToast;
    try {
      await work();
      remove((toast) => toast.subject === subject && toast.id < began);
    } catch (error) {
      tell(failureOf(error), true, { subject, until });
    }
  }

  async function copy(text: string, what: string): Promise<void> {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`);
  }

  return { list, dismiss, tell, attempt, copy };
});
