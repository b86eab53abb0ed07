import { shallowRef, watch } from 'vue';

/** Something that one part of the window asks another to do. It waits for its receiver, and is handled once. */
export interface UiRequest<T> {
  /** Replaces a request that is still waiting. */
  send(value: T): void;
  cancel(): void;
  /** Whether one is waiting or being handled. */
  isPending(): boolean;
  /** A component gives `isDrawn`. Requests then wait for that, and are handled after rendering. */
  receive(handle: (value: T) => unknown, isDrawn?: () => boolean): void;
}

export function createRequest<T>(): UiRequest<T> {
  const pending = shallowRef<{ content: T }>();
  return {
    send(content) {
      pending.value = { content };
    },
    cancel() {
      pending.value = undefined;
    },
    isPending: () => pending.value !== undefined,
    receive(handle, isDrawn) {
      watch(
        () => (isDrawn?.() === false ? undefined : pending.value),
        async (request) => {
          if (!request) return;
          await handle(request.content);
          if (pending.value === request) pending.value = undefined;
        },
        { immediate: true, flush: isDrawn ? 'post' : 'sync' },
      );
    },
  };
}
