import { truncate } from '@common/text/words';
import type { RunReport } from '@protocol';

export function afterStep(run: RunReport | null, index: number): string {
  return `After step ${index + 1}: ${truncate(run?.steps[index]?.title ?? '', 200)}`;
}
