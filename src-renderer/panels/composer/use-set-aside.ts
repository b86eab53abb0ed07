import type { SurfaceRelation } from '@protocol';
import { ref, shallowRef, type Ref } from 'vue';
import { useToasts } from '../../state/toasts-store';
import type { IntentForm } from './intent-form';

/** As many as fit above the sent intents in the History menu. */
const MOST_KEPT = 10;

/** All that the composer shows, which need not be a valid intent. */
export interface Composition extends IntentForm {
  raw: string | null;
  name: string;
  senderLane: string;
  relation: SurfaceRelation;
}

export interface SetAside {
  /** Whether the composer holds typed values that are nowhere else. */
  edited: Ref<boolean>;
  /** Newest first. */
  list: Ref<Composition[]>;
  keep: (displaced: Composition) => void;
}

/** Holds on to what was typed into the composer when another intent takes its place. */
export function useSetAside(): SetAside {
  const toasts = useToasts();
  const edited = ref(false);
  const list = shallowRef<Composition[]>([]);

  function keep(displaced: Composition): void {
    if (!edited.value) return;
    edited.value = false;
    list.value = [displaced, ...list.value].slice(0, MOST_KEPT);
    toasts.tell('What you had typed is kept under History.');
  }

  return { edited, list, keep };
}
