// Which schemas can be laid out as a form, and how.
import type { Json, JsonObject } from '@protocol';
import { isObject } from '@protocol/values';

/** A form with more than this is harder to read than JSON. */
const MOST_FIELDS = 40;
const MAX_DEPTH = 4;
const NEEDS_JSON = ['allOf', 'anyOf', 'oneOf', 'if', 'prefixItems', 'patternProperties', 'dependentSchemas'];

export interface Member {
  key: string;
  required: boolean;
  shape: Shape;
}

type Layout =
  | { kind: 'text' | 'number' }
  | { kind: 'choice'; choices: { label: string; value: Json }[] }
  | { kind: 'list'; item: Shape }
  | { kind: 'object'; members: Member[] };

export type Shape = Layout & { description: string; examples: Json[]; nullable: boolean };

const textOf = (value: Json | undefined): string => (typeof value === 'string' ? value : '');
const choiceOf = (value: Json, title?: Json): { label: string; value: Json } => ({
  label: textOf(title) || textOf(value) || JSON.stringify(value),
  value,
});

export function examplesOf(schema: JsonObject): Json[] {
  return [
    ...(schema.default === undefined ? [] : [schema.default]),
    ...(Array.isArray(schema.examples) ? schema.examples : []),
  ];
}

/** The form for a type's schema, or undefined if some part of it needs JSON. */
export function shapeOf(root: JsonObject): Shape | undefined {
  let fields = 0;

  const layoutOf = (schema: JsonObject, type: Json | undefined, depth: number): Layout | undefined => {
    const branches = schema.oneOf ?? schema.anyOf;
    if (Array.isArray(schema.enum))
      return { kind: 'choice', choices: schema.enum.map((value) => choiceOf(value)) };
    if (schema.const !== undefined) return { kind: 'choice', choices: [choiceOf(schema.const)] };
    if (
      Array.isArray(branches) &&
      branches.every((branch): branch is JsonObject => isObject(branch) && 'const' in branch)
    )
      return {
        kind: 'choice',
        choices: branches.map((branch) => choiceOf(branch.const ?? null, branch.title)),
      };
    if (NEEDS_JSON.some((keyword) => keyword in schema)) return undefined;
    if (type === 'boolean') return { kind: 'choice', choices: [choiceOf(true), choiceOf(false)] };
    if (type === 'string') return { kind: 'text' };
    if (type === 'number' || type === 'integer') return { kind: 'number' };
    const item = type === 'array' ? visit(schema.items, depth + 1) : undefined;
    if (item) return { kind: 'list', item };
    if (!isObject(schema.properties) || isObject(schema.additionalProperties)) return undefined;
    const required = Array.isArray(schema.required) ? schema.required : [];
    const members: Member[] = [];
    for (const [key, member] of Object.entries(schema.properties)) {
      const shape = visit(member, depth + 1);
      if (!shape) return undefined;
      members.push({ key, required: required.includes(key), shape });
    }
    return members.length > 0 ? { kind: 'object', members } : undefined;
  };

  const visit = (given: Json | undefined, depth: number): Shape | undefined => {
    if (!isObject(given) || depth > MAX_DEPTH || ++fields > MOST_FIELDS) return undefined;
    const { $ref, ...own } = given;
    if (typeof $ref === 'string') {
      const definitions = isObject(root.$defs) ? root.$defs : {};
      const target = $ref === '#' ? root : definitions[$ref.slice('#/$defs/'.length)];
      return isObject(target) && !(target.properties && own.properties)
        ? visit({ ...target, ...own }, depth)
        : undefined;
    }
    const types = [given.type ?? []].flat();
    const [type, other] = types.filter((one) => one !== 'null');
    const layout = other === undefined || given.enum ? layoutOf(given, type, depth) : undefined;
    const description = textOf(given.description) || textOf(given.title);
    return (
      layout && { ...layout, description, examples: examplesOf(given), nullable: types.includes('null') }
    );
  };

  return visit(root, 0);
}

/** Whether the form can show a value without hiding or changing any part that it has a field for. */
export function canShow(shape: Shape, value: Json | undefined): boolean {
  if (value === undefined || value === null) return true;
  if (shape.kind === 'list') return Array.isArray(value) && value.every((item) => canShow(shape.item, item));
  if (shape.kind !== 'object') return shape.kind === 'choice' || typeof value !== 'object';
  return (
    isObject(value) && shape.members.every(({ key, shape: inner }) => canShow(inner, memberOf(value, key)))
  );
}

export function memberOf(object: Json | undefined, key: string): Json | undefined {
  return isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined;
}

/** What a new item of a list starts as. */
export function blankOf(shape: Shape): Json {
  if (shape.kind === 'choice') return shape.choices[0]?.value ?? null;
  return { text: '', number: 0, list: [], object: {} }[shape.kind];
}
