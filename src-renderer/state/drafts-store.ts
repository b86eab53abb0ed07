import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import { useToasts } from './toasts-store';
import { useWorkspace } from './workspace-store';

/** A draft may be megabytes long, so it is not written at each key. */
const WRITE_DELAY_MS = 500;

type DraftKind = 'file' | 'composer' | 'displaced' | 'stage-input' | 'check-note';

/** Drafts of one kind, by an id of the caller's choice. A draft is plain JSON. */
export interface DraftsOfKind<T> {
  get(id: string): T | undefined;
  /** Undefined removes the draft. */
  set(id: string, draft: T | undefined): void;
  ids(): string[];
}

/**
 * All that a person has typed and not yet sent or saved. It is kept in `sessionStorage`, which outlasts a
 * reload, needs no host, and is not shared with other windows.
 */
export const useDrafts = defineStore('drafts', () => {
  const toasts = useToasts();
  const prefix = `storyscope.v1.draft ${JSON.stringify(useWorkspace().info?.root)} `;
  const drafts = shallowReactive(new Map<string, unknown>());
  const unwritten = new Set<string>();
  const tooLarge = shallowReactive(new Set<string>());
  let timer: ReturnType<typeof setTimeout> | undefined;

  for (const [key, text] of Object.entries<string>(sessionStorage)) {
    if (key.startsWith(prefix)) drafts.set(key, JSON.parse(text));
  }

  function write(): void {
    for (const key of unwritten) {
      sessionStorage.removeItem(key);
      try {
        if (drafts.has(key)) sessionStorage.setItem(key, JSON.stringify(drafts.get(key)));
        tooLarge.delete(key);
      } catch {
        // The draft is over the browser's quota. It stays in memory, and the others are still written.
        tooLarge.add(key);
      }
    }
    unwritten.clear();
  }

  function ofKind<T>(kind: DraftKind): DraftsOfKind<T> {
    const start = `${prefix}${kind} `;
    return {
      get: (id) => drafts.get(start + id) as T | undefined,
      set(id, draft) {
        if (draft === undefined) drafts.delete(start + id);
        else drafts.set(start + id, draft);
        unwritten.add(start + id);
        clearTimeout(timer);
        timer = setTimeout(write, WRITE_DELAY_MS);
      },
      ids: () =>
        [...drafts.keys()].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length)),
    };
  }

  const isAtRisk = (): boolean => tooLarge.size > 0;
  watch(isAtRisk, (atRisk) => {
    if (atRisk)
      toasts.tell('What you typed is too large to outlast a reload. Send or save it first.', true, {
        until: isAtRisk,
      });
  });
  window.addEventListener('pagehide', write);
  return { ofKind };
});
