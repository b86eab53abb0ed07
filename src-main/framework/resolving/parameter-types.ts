import { toList } from '../../common/collections.js';
import { STRING_TYPE } from '../../common/string-type.js';
import { quote } from '../../common/text/words.js';
import { StoryscopeError } from '../../protocol/errors.js';
import { isObject, type Json, type Parameter } from '../../protocol/values.js';

/** The types of the entity with this reference, or undefined if there is none. */
export type TypesOfEntity = (reference: string) => string[] | undefined;

/** The types that a value states by itself: an object's `@type`, or that of a bare string. */
export function statedTypes(value: Json | undefined): string[] | undefined {
  if (typeof value === 'string') return [STRING_TYPE];
  const stated = isObject(value) ? toList(value['@type']) : [];
  const types = stated.filter((type): type is string => typeof type === 'string' && type !== '');
  return types.length > 0 && types.length === stated.length ? types : undefined;
}

export function offeredBy(name: string, parameter: Parameter, entityTypes: TypesOfEntity): string[] {
  if (parameter.entity !== undefined) {
    const types = entityTypes(parameter.entity);
    if (types) return types;
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `The parameter ${quote(name)} refers to ${quote(parameter.entity)}, which is no entity of this story.`,
    );
  }
  const types = parameter.type === undefined ? statedTypes(parameter.value) : toList(parameter.type);
  if (types) return types;
  throw new StoryscopeError(
    'INVALID_COMMAND',
    `The parameter ${quote(name)} has no type. Give it a "type", or give its value an "@type"; only a string can do without.`,
  );
}

export function offeredByAll(
  parameters: Record<string, Parameter> | undefined,
  entityTypes: TypesOfEntity,
): Map<string, string[]> {
  const offered = new Map<string, string[]>();
  for (const [name, parameter] of Object.entries(parameters ?? {}))
    offered.set(name, offeredBy(name, parameter, entityTypes));
  return offered;
}
