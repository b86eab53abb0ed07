import type { IgnoredValues } from '../../protocol/schemas/comparison.js';
import { listOf, plural } from './words.js';

/** Such as "Ignored 2 ids and 1 time that differed." Empty if nothing was. */
export function describeIgnored({ ids, times, others, byKey }: IgnoredValues): string {
  const counts: [number, string][] = [
    [ids, plural(ids, 'id')],
    [times, plural(times, 'time')],
    [others, others === 1 ? '1 pid or port' : `${plural(others, 'pid')} or ports`],
    [byKey, `${plural(byKey, 'value')} under an ignored key`],
  ];
  const words = counts.flatMap(([count, text]) => (count > 0 ? [text] : []));
  return words.length > 0 ? `Ignored ${listOf(words, 'and')} that differed.` : '';
}
