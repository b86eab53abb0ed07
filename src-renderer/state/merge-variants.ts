import { groupBy } from '@common/collections';
import type { IntentFilter } from '@protocol';

/**
 * One filter for each action and set of parameters, with all of their types. A facet's parameter has a single type,
 * so a module that takes either of two types declares its action twice.
 */
export function mergeVariants(filters: IntentFilter[]): IntentFilter[] {
  const keyOf = ({ action, parameters }: IntentFilter): string =>
    JSON.stringify([action, ...parameters.map(({ name }) => name)]);
  return [...groupBy(filters, keyOf).values()].flatMap((variants) =>
    variants.slice(0, 1).map((first) => ({
      ...first,
      parameters: first.parameters.map((parameter, index) => ({
        ...parameter,
        types: [...new Set(variants.flatMap(({ parameters }) => parameters[index]?.types ?? []))],
      })),
    })),
  );
}
