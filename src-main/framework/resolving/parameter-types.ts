import { toList } from '../../common/collections.js';
import { STRING_TYPE } from '../../common/string-type.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand } from '../../protocol/errors.js';
import { isObject, type Json, type Parameter } from '../../protocol/values.js';

/** `data` is left out where only the types are known, as in a scenario that has not run. */
export type FindEntity = (reference: string) => { types: string[]; data?: Json } | undefined;

/** The types that a value states by itself: an object's `@type`, or that of a bare string. */
export function statedTypes(value: Json | undefined): string[] | undefined {
  if (typeof value === 'string') return [STRING_TYPE];
  const stated = isObject(value) ? toList(value['@type']) : [];
  const types = stated.filter((type): type is string => typeof type === 'string' && type !== '');
  return types.length > 0 && types.length === stated.length ? types : undefined;
}

export function offeredBy(name: string, parameter: Parameter, findEntity: FindEntity): string[] {
  if (parameter.entity !== undefined) {
    const entity = findEntity(parameter.entity);
    if (entity) return entity.types;
    throw invalidCommand(
      `The parameter ${quote(name)} refers to ${quote(parameter.entity)}, which is no entity of this story.`,
    );
  }
  const types = parameter.type === undefined ? statedTypes(parameter.value) : toList(parameter.type);
  if (types) return types;
  throw invalidCommand(
    `The parameter ${quote(name)} has no type. Give it a "type", or give its value an "@type"; only a string can do without.`,
  );
}

export function offeredByAll(
  parameters: Record<string, Parameter> | undefined,
  findEntity: FindEntity,
): Map<string, string[]> {
  const offered = new Map<string, string[]>();
  for (const [name, parameter] of Object.entries(parameters ?? {}))
    offered.set(name, offeredBy(name, parameter, findEntity));
  return offered;
}
