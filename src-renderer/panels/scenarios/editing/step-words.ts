import { listOf, truncate } from '@common/text/words';
import type { Result } from '@protocol';

type Run = Result<'scenario.get'>;

const MOST_NAMED = 5;

/** Names the other scenarios that change with a file. It is empty if none does. */
export function alsoChanges(run: Run | null, file: string | undefined): string {
  const others = run?.shared.find((shared) => shared.file === file)?.scenarios ?? [];
  if (others.length === 0) return '';
  const more = others.length > MOST_NAMED ? [`${others.length - MOST_NAMED} more`] : [];
  return `This changes ${file}, and so also ${listOf([...others.slice(0, MOST_NAMED), ...more], 'and')}.`;
}

/** For a dialog that edits `file`, which by default is the one that has the step. */
export function afterStep(run: Run | null, index: number, file = run?.steps[index]?.file): string {
  const step = `After step ${index + 1}: ${truncate(run?.steps[index]?.title ?? '', 200)}`;
  return `${step}\n${alsoChanges(run, file)}`.trim();
}
