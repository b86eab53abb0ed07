import { nextTick } from 'vue';

/** Waits for the next render, which may be the one that draws the element. */
export async function focusById(id: string): Promise<void> {
  await nextTick();
  document.getElementById(id)?.focus();
}
