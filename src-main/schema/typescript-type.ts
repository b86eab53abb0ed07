// Writes a bundled schema as a TypeScript type. What a type cannot express, such as a pattern, is left out.
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import type { Schema } from './keywords.js';
import { KINDS, listIn, namedIn, SchemaOutline } from './schema-outline.js';
import { braced, docComment, propertyKey, stringLiteral } from './typescript-text.js';

interface TypeText {
  text: string;
  /** The type needs parentheses inside another type. */
  compound?: boolean;
  /** The type gives only a kind of JSON, such as "any object", with no further detail. */
  bare?: boolean;
}

/** What a branch of `allOf`, `anyOf` or `oneOf` knows from the schema around it. */
interface Enclosing {
  kinds: string[];
  /** The enclosing schema, or one of its branches, lists the object's properties. */
  listed?: boolean;
  /** The enclosing schema's properties. A branch may require one of them without giving its type again. */
  properties?: ReadonlyMap<string, TypeText>;
}

export interface TypeStyle {
  /** For a value that is sent: arrays are readonly, and any JSON is `JsonInput`. */
  input: boolean;
  nameOf(reference: string): string;
  schemaOf(reference: string): Schema;
}

/** A type that is written twice at each level of a deep schema would double in length with each. */
const LONGEST_REPEATED = 500;
const NOT_OBJECTS = 'string | number | boolean | null | readonly unknown[]';
const NEVER: TypeText = { text: 'never' };
/** The keywords that can evaluate keys or items on behalf of the schema that has them. */
const DELEGATING = ['$ref', 'allOf', 'anyOf', 'oneOf', 'if', 'dependentSchemas', 'dependencies', 'contains'];

const branchesOf = ({ allOf, anyOf, oneOf }: JsonObject): Schema[] => [allOf, anyOf, oneOf].flatMap(listIn);
const enclosed = ({ text, compound }: TypeText): string => (compound ? `(${text})` : text);
const distinct = (parts: TypeText[]): TypeText[] => [
  ...new Map(parts.map((part) => [part.text, part])).values(),
];

function listsProperties(schema: Schema): boolean {
  if (typeof schema === 'boolean') return false;
  return (
    '$ref' in schema || namedIn(schema.properties).length > 0 || branchesOf(schema).some(listsProperties)
  );
}

/** The schema for the keys or items that a schema does not list, if it has one. */
function restOf(schema: JsonObject, keyword: string, unevaluated: string): Schema | undefined {
  const rest = schema[unevaluated] as Schema | undefined;
  if (schema[keyword] !== undefined) return schema[keyword] as Schema;
  if (rest === undefined || !DELEGATING.some((other) => other in schema)) return rest;
  // Another part of the schema may allow what this one does not.
  return rest === false ? undefined : true;
}

export function commentOn(schema: Schema, ...more: string[]): string {
  if (typeof schema === 'boolean') return docComment(more);
  return docComment([schema.description ?? schema.title, ...more], schema.deprecated ? ['@deprecated'] : []);
}

/** The SDK's own types are written as members of `sdk`. */
export class TypeWriter {
  private readonly anyJson: TypeText;
  private readonly outline: SchemaOutline;

  constructor(private readonly style: TypeStyle) {
    this.anyJson = { text: style.input ? 'sdk.JsonInput' : 'sdk.Json', bare: true };
    this.outline = new SchemaOutline((reference) => style.schemaOf(reference));
  }

  write(schema: Schema, around: Enclosing = { kinds: KINDS }): TypeText {
    if (typeof schema === 'boolean') return schema ? this.anyJson : NEVER;
    if (schema.not === true || (isObject(schema.not) && Object.keys(schema.not).length === 0)) return NEVER;
    if (schema.const !== undefined) return this.literal(schema.const);
    if (Array.isArray(schema.enum)) return this.union(schema.enum.map((value) => this.literal(value)));

    const kinds = this.outline.kindsOf(schema).filter((kind) => around.kinds.includes(kind));
    if (kinds.length === 0) return NEVER;
    const properties = new Map(around.properties);
    for (const [name, property] of namedIn(schema.properties)) properties.set(name, this.write(property));
    const within = { kinds, listed: around.listed === true || listsProperties(schema), properties };
    const own = this.union(kinds.map((kind) => this.ofKind(kind, schema, within)));
    const isImplied =
      kinds.length === KINDS.length || (schema.type === undefined && branchesOf(schema).length > 0);
    const written = (branches: Json | undefined): TypeText[] =>
      listIn(branches).map((branch) => this.write(branch, within));
    return this.intersection([
      ...(typeof schema.$ref === 'string' ? [this.reference(schema.$ref, kinds)] : []),
      ...(own.bare && isImplied ? [] : [own]),
      ...written(schema.allOf),
      ...[schema.anyOf, schema.oneOf].flatMap((branches) =>
        branches ? [this.union(written(branches))] : [],
      ),
    ]);
  }

  /** A definition with no `type` allows every kind, and the schema that refers to it often wants only objects. */
  private reference(reference: string, kinds: string[]): TypeText {
    const name = this.style.nameOf(reference);
    const isWider = this.outline.kindsOf(this.style.schemaOf(reference)).length === KINDS.length;
    return { text: isWider && kinds.join() === 'object' ? `Exclude<${name}, ${NOT_OBJECTS}>` : name };
  }

  private ofKind(kind: string, schema: JsonObject, within: Enclosing): TypeText {
    if (kind === 'object') return this.object(schema, within);
    if (kind === 'array') return this.array(schema);
    return { text: kind, bare: true };
  }

  private object(schema: JsonObject, { listed, properties }: Enclosing): TypeText {
    const required = new Set(listIn(schema.required).map(String));
    const own = new Map(namedIn(schema.properties));
    const conditional = this.outline.conditionalKeysOf(schema);
    const members = [...new Set([...own.keys(), ...required, ...conditional.names])].map((name) => {
      const type =
        (own.has(name) ? properties?.get(name) : this.repeated(properties?.get(name))) ?? this.anyJson;
      const member = required.has(name) ? `${propertyKey(name)}: ${type.text}` : this.optional(name, type);
      return { type, line: `${commentOn(own.get(name) ?? true)}${member};` };
    });
    const known = { text: braced(members.map(({ line }) => line)) };

    const patterned = namedIn(schema.patternProperties).map(([, one]) => one);
    const stated = restOf(schema, 'additionalProperties', 'unevaluatedProperties');
    const additional = stated ?? (!listed || patterned.length > 0 || conditional.isOpen);
    const others = [...patterned, additional].filter((one) => one !== false);
    if (others.length === 0 && members.length > 0) return known;
    if (others.length === 0 && listed) return { ...this.record(this.anyJson), bare: true };
    // An index signature covers the named members too.
    const rest = this.record(
      this.union([
        ...others.map((one) => this.write(one)),
        ...members.map(({ type }) => this.repeated(type)),
      ]),
    );
    // A schema that allows other keys in so many words must not be closed by the properties of its branches.
    const isAskedFor = stated !== undefined || patterned.length > 0 || conditional.isOpen;
    if (members.length === 0) return listed && isAskedFor ? { text: rest.text } : rest;
    return { text: `${known.text} & ${rest.text}`, compound: true };
  }

  /** A value that is sent without a key such as `valueOf` still inherits it, and TypeScript checks that too. */
  private optional(name: string, { text }: TypeText): string {
    const isInherited = this.style.input && name in Object.prototype && !name.startsWith('__');
    return `${propertyKey(name)}?: ${text}${isInherited ? ` | globalThis.Object[${stringLiteral(name)}]` : ''}`;
  }

  private repeated(type: TypeText | undefined): TypeText {
    return type && type.text.length <= LONGEST_REPEATED ? type : this.anyJson;
  }

  private record(member: TypeText): TypeText {
    const bare = member.text === this.anyJson.text;
    return {
      text: bare && this.style.input ? 'sdk.JsonObjectInput' : `{ [key: string]: ${member.text} }`,
      bare,
    };
  }

  private array(schema: JsonObject): TypeText {
    const first = listIn(schema.prefixItems);
    const rest = this.write(restOf(schema, 'items', 'unevaluatedItems') ?? true);
    if (first.length === 0)
      return { ...this.list(`${enclosed(rest)}[]`), bare: rest.text === this.anyJson.text };
    const least = Number(schema.minItems ?? 0);
    const items = first.map((one, index) => {
      const item = this.write(one);
      return index < least ? item.text : `${enclosed(item)}?`;
    });
    const hasRest = rest.text !== NEVER.text && Number(schema.maxItems ?? Infinity) > first.length;
    return this.list(`[${[...items, ...(hasRest ? [`...${enclosed(rest)}[]`] : [])].join(', ')}]`);
  }

  private list(text: string): TypeText {
    return this.style.input ? { text: `readonly ${text}`, compound: true } : { text };
  }

  private literal(value: Json): TypeText {
    if (typeof value === 'string') return { text: stringLiteral(value) };
    if (Array.isArray(value))
      return this.list(`[${value.map((item) => this.literal(item).text).join(', ')}]`);
    if (!isObject(value))
      return { text: value === Infinity || value === -Infinity ? 'number' : String(value) };
    const members = Object.entries(value).map(
      ([name, item]) => `${propertyKey(name)}: ${this.literal(item).text}`,
    );
    return members.length === 0 ? this.record(NEVER) : { text: `{ ${members.join('; ')} }` };
  }

  private union(all: TypeText[]): TypeText {
    const parts = distinct(all).filter(({ text }) => text !== NEVER.text);
    if (parts.some(({ text }) => text === this.anyJson.text)) return this.anyJson;
    if (parts.length < 2) return parts[0] ?? NEVER;
    return {
      text: parts.map(({ text }) => text).join(' | '),
      compound: true,
      bare: parts.every(({ bare }) => bare),
    };
  }

  /** Drops bare parts if another part has detail: intersecting with "any object" would allow unknown keys. */
  private intersection(all: TypeText[]): TypeText {
    const constraining = distinct(all).filter(({ text }) => text !== this.anyJson.text);
    const parts = constraining.every(({ bare }) => bare)
      ? constraining
      : constraining.filter(({ bare }) => !bare);
    if (parts.length < 2) return parts[0] ?? this.anyJson;
    return { text: parts.map(enclosed).join(' & '), compound: true, bare: parts.every(({ bare }) => bare) };
  }
}
