import { didYouMean } from '../../common/text/nearest.js';
import { listOf, quote } from '../../common/text/words.js';
import type { Reason } from '../../protocol/schemas/intent.js';
import type { IntentFilter, Module } from '../../protocol/schemas/modules.js';

export type Matching = 'strict' | 'lenient';

export interface Match {
  filter: IntentFilter;
  /** Why the filter does not fit; empty if it does. */
  reasons: Reason[];
  /** Required parameters that lenient matching let the intent leave out. */
  leftOut: string[];
}

/** The module's best filter for an action, or undefined if it does not declare the action. */
export function bestMatch(
  module: Module,
  action: string,
  offered: ReadonlyMap<string, string[]>,
  matching: Matching,
): Match | undefined {
  let best: Match | undefined;
  for (const filter of module.intentFilters) {
    if (filter.action !== action) continue;
    const match = matchFilter(filter, offered, matching);
    if (!best || isBetter(match, best)) best = match;
  }
  return best;
}

function isBetter(a: Match, b: Match): boolean {
  if (a.reasons.length !== b.reasons.length) return a.reasons.length < b.reasons.length;
  return a.leftOut.length < b.leftOut.length;
}

function matchFilter(
  filter: IntentFilter,
  offered: ReadonlyMap<string, string[]>,
  matching: Matching,
): Match {
  const reasons: Reason[] = [];
  const leftOut: string[] = [];
  for (const [name, types] of offered) {
    const declared = filter.parameters.find((parameter) => parameter.name === name);
    if (!declared) {
      const unfilled = filter.parameters
        .map((parameter) => parameter.name)
        .filter((other) => !offered.has(other));
      reasons.push({
        code: 'undeclared-parameter',
        message: `does not take ${quote(name)}.${didYouMean(name, unfilled)}`,
      });
    } else if (!types.some((type) => declared.types.includes(type))) {
      const message = `needs ${quote(name)} to be ${listOf(declared.types, 'or')}, not ${listOf(types, 'or')}.`;
      reasons.push({ code: 'type-mismatch', message });
    }
  }
  for (const { name, types, required } of filter.parameters) {
    if (!required || offered.has(name)) continue;
    if (matching === 'lenient') leftOut.push(name);
    else
      reasons.push({ code: 'missing-parameter', message: `needs ${quote(name)} (${listOf(types, 'or')}).` });
  }
  return { filter, reasons, leftOut };
}
