import type { Direction } from '../../protocol/schemas/modules.js';
import { bestMatch } from '../resolving/matching.js';
import type { ModuleIndex } from '../resolving/module-index.js';
import { offeredByAll } from '../resolving/parameter-types.js';
import type { Lane } from '../state/fold.js';
import type { Moment } from '../state/moment.js';

export interface LinkRule {
  /** Null for any type. */
  allowed: string[] | null;
  direction: Direction | null;
}

export const NO_RULE: LinkRule = { allowed: null, direction: null };

/** The links for the parameters of an instance's latest intent, and for those of the filter that it matched. */
export function parameterLinks(moment: Moment, lane: Lane, index: ModuleIndex): Map<string, LinkRule> {
  const { action, parameters = {} } = moment.latestIntent(lane);
  const rules = new Map([...Object.keys(parameters), ...lane.links.keys()].map((name) => [name, NO_RULE]));
  const module = index.get(lane.life.url);
  const offered = offeredByAll(parameters, (reference) => moment.findEntity(reference));
  const match = module && action !== undefined ? bestMatch(module, action, offered, 'lenient') : undefined;
  for (const { name, types, direction } of match?.filter.parameters ?? [])
    rules.set(name, { allowed: types, direction });
  return rules;
}
