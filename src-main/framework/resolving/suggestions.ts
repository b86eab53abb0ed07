import { getAt } from '../../common/json/json-pointer.js';
import { fillHeadline } from '../../common/text/headline.js';
import { truncate } from '../../common/text/words.js';
import type { Constraint, IntentFilter, Module } from '../../protocol/schemas/modules.js';
import { own, type Intent, type Json, type Parameter } from '../../protocol/values.js';
import type { ModuleIndex } from './module-index.js';
import { offeredBy, type FindEntity } from './parameter-types.js';

const MOST_PER_FILTER = 24;
const MOST_SUGGESTIONS = 500;
/** Assignments grow factorially with the inputs; this bounds the search for one filter. */
const MOST_STEPS = 20_000;

export interface Suggestion {
  url: string;
  action: string;
  headline: string;
  intent: Intent;
}

interface Input {
  parameter: Parameter;
  types: string[];
  value: Json | undefined;
}

/** Lists the intents that these values could fill. The values' names are ignored. */
export function suggest(
  parameters: Record<string, Parameter>,
  index: ModuleIndex,
  findEntity: FindEntity = () => undefined,
): Suggestion[] {
  const inputs = Object.entries(parameters).map(([name, parameter]): Input => ({
    parameter,
    types: offeredBy(name, parameter, findEntity),
    value: parameter.entity === undefined ? parameter.value : findEntity(parameter.entity)?.data,
  }));
  const suggestions: Suggestion[] = [];
  for (const module of index.taking(inputs.flatMap(({ types }) => types))) {
    for (const filter of module.intentFilters) {
      for (const assignment of assignments(filter, inputs)) {
        suggestions.push(suggestionFor(module, filter, assignment));
        if (suggestions.length === MOST_SUGGESTIONS) return suggestions;
      }
    }
  }
  return suggestions;
}

function suggestionFor(
  { url, suggestionHeadline }: Module,
  { action, parameters }: IntentFilter,
  assignment: Map<string, Input>,
): Suggestion {
  const filled = parameters.flatMap(({ name }) => {
    const input = assignment.get(name);
    return input ? [[name, input] as const] : [];
  });
  const given = Object.fromEntries(filled.map(([name, { parameter }]) => [name, parameter]));
  return {
    url,
    action,
    headline: fillIn(suggestionHeadline ?? action, Object.fromEntries(filled)),
    intent: { action, handler: url, parameters: given },
  };
}

/** The ways to fill every parameter with a different input of a matching type. */
function assignments({ parameters }: IntentFilter, inputs: Input[]): Map<string, Input>[] {
  if (parameters.length === 0 || parameters.length > inputs.length) return [];
  const fitting = ({ types }: Constraint): Input[] =>
    inputs.filter((input) => input.types.some((type) => types.includes(type)));
  // Parameters with the fewest options come first, so that a search that cannot succeed ends early.
  const slots = parameters
    .map((parameter) => ({ name: parameter.name, options: fitting(parameter) }))
    .sort((a, b) => a.options.length - b.options.length);
  const found: Map<string, Input>[] = [];
  let steps = 0;
  const extend = (chosen: [string, Input][]): void => {
    const slot = slots[chosen.length];
    if (!slot) return void found.push(new Map(chosen));
    for (const input of slot.options) {
      if (found.length === MOST_PER_FILTER || ++steps > MOST_STEPS) return;
      if (!chosen.some(([, taken]) => taken === input)) extend([...chosen, [slot.name, input]]);
    }
  };
  extend([]);
  return found;
}

/** Fills in `{parameter}` and `{parameter.field}`. A placeholder that has no value is left as it is. */
function fillIn(headline: string, inputs: Record<string, Input>): string {
  return fillHeadline(headline, (reference) => {
    const [name = '', ...fields] = Object.hasOwn(inputs, reference) ? [reference] : reference.split('.');
    const value = getAt(own(inputs, name)?.value, fields);
    return value === undefined
      ? `{${reference}}`
      : truncate(typeof value === 'string' ? value : JSON.stringify(value), 80);
  });
}
