import { field } from '../diagnostics/conform.js';
import type { Dialect } from '../protocol/schemas/modules.js';
import { isObject } from '../protocol/values.js';
import { FACET_KEY, MISTAKEN_FACET_KEY } from './definitions.js';

const MODULE_KEY =
  /["'“”](?:binary|intent_filters|verb|noun_constraints|suggestion_headline|fuchsia\.modul(?:e|ar))["'“”]\s*:/i;

/** Tells the dialect from a file's keys, and not from its name. */
export function dialectOf(value: unknown): Dialect {
  const has = (key: string): boolean => field(value, key) !== undefined;
  const facets = field(value, 'facets');
  if (field(facets, FACET_KEY) !== undefined || field(facets, MISTAKEN_FACET_KEY) !== undefined)
    return 'facet';
  if (has('intent_filters')) return 'intent-filters';
  if (has('verb')) return 'verb';
  // A browser extension's manifest.json has an "action" too, as an object.
  if (has('action') && (has('binary') || !isObject(field(value, 'action')))) return 'action';
  if (has('noun_constraints')) return 'verb';
  if (has('binary')) return has('parameters') ? 'action' : 'intent-filters';
  return 'none';
}

/** For text that cannot be parsed: whether it was meant to declare a module. */
export function mentionsModuleKey(text: string): boolean {
  return MODULE_KEY.test(text);
}

/** The actions that a manifest seems to declare, however broken it is. */
export function actionsIn(value: unknown): string[] {
  const facets = field(value, 'facets');
  const body = field(facets, FACET_KEY) ?? field(facets, MISTAKEN_FACET_KEY) ?? value;
  const filters = field(body, 'intent_filters');
  return [body, ...(Array.isArray(filters) ? (filters as unknown[]) : [filters])]
    .map((holder) => field(holder, 'action') ?? field(holder, 'verb'))
    .filter((action) => typeof action === 'string');
}
