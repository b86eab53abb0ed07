import type { Failure } from '@protocol';
import { defineStore } from 'pinia';
import { computed, markRaw, nextTick, ref, shallowRef, type Component, type Ref } from 'vue';
import { failureOf } from '../bus/bus-store';
import { useRemembered } from '../ui/use-remembered';

const CONFIRMATION_MS = 2500;
const MOST_TOASTS = 4;

type Layout = 'timeline' | 'stage' | 'both';

export interface Toast {
  id: number;
  message: string;
  lasting: boolean;
  status?: Failure['status'];
}

/** What the window shows where, and the messages and dialogs over it. */
export const useShell = defineStore('shell', () => {
  const screen = ref<'story' | 'manifests' | 'scenarios'>('story');
  /** On the Scenarios screen, the file is shown in place of the run's story. */
  const editingScenario = ref(false);
  /** On the Scenarios screen, the steps stand where the composer does. */
  const side = ref<'compose' | 'inspect'>('compose');
  const layouts = {
    story: useRemembered<Layout>('layout', 'timeline'),
    scenarios: useRemembered<Layout>('scenario-layout', 'both'),
  };
  const screenLayout = (): Ref<Layout> => layouts[screen.value === 'scenarios' ? 'scenarios' : 'story'];
  const layout = computed({
    get: () => screenLayout().value,
    set: (chosen) => (screenLayout().value = chosen),
  });
  const drawer = useRemembered<'logs' | 'problems'>('drawer', 'logs');
  const dialog = shallowRef<{ component: Component; props: object } | null>(null);
  const toasts = ref<Toast[]>([]);
  let nextToast = 1;

  function dismiss(id: number): void {
    toasts.value = toasts.value.filter((toast) => toast.id !== id);
  }

  /** A confirmation goes by itself; a failure stays until it is dismissed. */
  function tell(news: string | Failure, lasting = typeof news !== 'string'): void {
    const toast = { id: nextToast++, lasting, ...(typeof news === 'string' ? { message: news } : news) };
    toasts.value = [...toasts.value.filter(({ message }) => message !== toast.message), toast].slice(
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

  function showDialog(component: Component, props: object = {}): void {
    dialog.value = { component: markRaw(component), props };
  }

  async function focus(id: string): Promise<void> {
    await nextTick();
    document.getElementById(id)?.focus();
  }

  return {
    screen,
    editingScenario,
    side,
    layout,
    drawer,
    dialog,
    toasts,
    dismiss,
    tell,
    attempt,
    copy,
    showDialog,
    focus,
  };
});
