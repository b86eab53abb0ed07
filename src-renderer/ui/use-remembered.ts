import { ref, watch, type Ref } from 'vue';

/** A choice about the window that survives a reload. */
export function useRemembered<T extends string>(key: string, initial: T): Ref<T> {
  const storageKey = `storyscope.v1.${key}`;
  const value = ref(localStorage.getItem(storageKey) ?? initial) as Ref<T>;
  watch(value, (current) => localStorage.setItem(storageKey, current));
  return value;
}
