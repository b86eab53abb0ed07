import type { Rewrite } from '@protocol';
import { StoryscopeError } from '@protocol/errors';
import { computed, shallowReactive, type ComputedRef } from 'vue';
import { useBus } from '../../../bus/bus-store';

const MOST_CHANGES = 100;

export type UndoDirection = 'undo' | 'redo';

export interface Undo {
  can: ComputedRef<Record<UndoDirection, boolean>>;
  note(scenario: string, rewrites: Rewrite[]): void;
  go(direction: UndoDirection): Promise<void>;
}

/** Merges the rewrites of each file into one, from its first text to its last. */
function merged(rewrites: Rewrite[]): Rewrite[] {
  const byFile = new Map<string, Rewrite>();
  for (const one of rewrites) byFile.set(one.file, { ...one, before: (byFile.get(one.file) ?? one).before });
  return [...byFile.values()];
}

/** The changes that the window has made to each scenario's files. `scenario` gives the one that is chosen. */
export function useUndo(scenario: () => string): Undo {
  const bus = useBus();
  const stacks = shallowReactive(new Map<string, Record<UndoDirection, Rewrite[][]>>());
  const stacksOf = (file: string): Record<UndoDirection, Rewrite[][]> =>
    stacks.get(file) ?? { undo: [], redo: [] };

  /** Puts the files back as they were, unless any has been changed since. Returns that as a change. */
  async function revert(change: Rewrite[]): Promise<Rewrite[]> {
    const editedMeanwhile = (file: string): Error =>
      new StoryscopeError(
        'FILE_ERROR',
        `${file} has been edited in another way since, so it is left as it is.`,
      );
    for (const { file, hash } of change)
      if ((await bus.call('file.read', { file })).disk?.hash !== hash) throw editedMeanwhile(file);
    const reverted: Rewrite[] = [];
    for (const { file, before, after, hash } of change) {
      const { saved, disk } = await bus.call('file.save', { file, text: before, base: hash });
      if (!saved || !disk) throw editedMeanwhile(file);
      reverted.push({ file, before: after, after: before, hash: disk.hash });
    }
    return reverted;
  }

  return {
    can: computed(() => {
      const { undo, redo } = stacksOf(scenario());
      return { undo: undo.length > 0, redo: redo.length > 0 };
    }),
    note(file, rewrites) {
      if (rewrites.length > 0)
        stacks.set(file, { undo: [...stacksOf(file).undo, merged(rewrites)].slice(-MOST_CHANGES), redo: [] });
    },
    async go(direction) {
      const [file, other] = [scenario(), direction === 'undo' ? 'redo' : 'undo'] as const;
      const before = stacksOf(file);
      const change = before[direction].at(-1);
      if (!change) return;
      const reverted = await revert(change);
      stacks.set(file, {
        ...before,
        [direction]: before[direction].slice(0, -1),
        [other]: [...before[other], reverted],
      });
    },
  };
}
