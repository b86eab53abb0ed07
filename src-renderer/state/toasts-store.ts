import type { Failure } from '@protocol';
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { failureOf } from '../bus/bus-store';

const CONFIRMATION_MS = 2500;
const MOST_TOASTS = 4;

export interface Toast {
  id: number;
  message: string;
  lasting: boolean;
  status?: Failure['status'];
}

/** Tells the user how what they asked for went. */
export const useToasts = defineStore('toasts', () => {
  const list = ref<Toast[]>([]);
  let nextToast = 1;

  function dismiss(id: number): void {
    list.value = list.value.filter((toast) => toast.id !== id);
  }

  /** A confirmation goes by itself; a failure stays until it is dismissed. */
  function tell(news: string | Failure, lasting = typeof news !== 'string'): void {
    const toast = { id: nextToast++, lasting, ...(typeof news === 'string' ? { message: news } : news) };
    list.value = [...list.value.filter(({ message }) => message !== toast.message), toast].slice(
      -MOST_TOASTS,
    );
    if (!lasting) setTimeout(() => dismiss(toast.id), CONFIRMATION_MS);
  }

  /** Runs something that the user asked for, and tells them if it fails. */
  async function attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      tell(failureOf(error));
    }
  }

  async function copy(text: string, what: string): Promise<void> {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`);
  }

  return { list, dismiss, tell, attempt, copy };
});
