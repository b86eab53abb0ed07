import { defineStore } from 'pinia';
import { markRaw, shallowRef, type Component } from 'vue';

/**
 * The one dialog over the window. The shell draws it, and closes it when it emits `close`. A dialog whose root is
 * a `ModalDialog` need not declare that event: Vue passes the listener on.
 */
export const useDialogs = defineStore('dialogs', () => {
  const current = shallowRef<{ component: Component; props: object } | null>(null);

  function show(component: Component, props: object = {}): void {
    current.value = { component: markRaw(component), props };
  }

  function close(): void {
    current.value = null;
  }

  return { current, show, close };
});
