// Turns a schema, in any draft and spread over any files, into one schema with no outside references.
import { append } from '../common/collections.js';
import { nearest } from '../common/text/nearest.js';
import { quote } from '../common/text/words.js';
import type { Code } from '../diagnostics/codes.js';
import type { Path } from '../diagnostics/source.js';
import { baseName } from '../manifest/naming.js';
import { MAX_NESTING } from '../protocol/limits.js';
import { isObject, type Json, type JsonObject } from '../protocol/values.js';
import {
  ADDRESSING,
  ANNOTATIONS,
  DRAFT_NAMES,
  IN_PLACE,
  mapSchemasIn,
  NOT_IN_DRAFT,
  patternRule,
  REFERRING,
  RULES,
  type Schema,
} from './keywords.js';
import type { DynamicScope, Place, References } from './references.js';

/** Each type is bundled again whenever its package changes, and its declarations grow with it. */
export const MAX_SUBSCHEMAS = 5000;

const KNOWN_DRAFT =
  /json-schema\.org\/(?:draft-0[67]|draft\/(?:2019-09|2020-12))\/schema|json-schema\.org\/schema#?$/;

export type Report = (code: Code, file: string, path: Path, message: string) => void;

/** A schema that is referred to. It is copied once for each dynamic scope that it is reached in. */
interface Target {
  reference: string;
  scope: DynamicScope;
  /** The references that apply to the same value as the target. A cycle among these would never end. */
  inPlace: { target: Target; from: Place; keyword: string }[];
}

/** How a schema was reached. */
interface Route {
  depth: number;
  scope: DynamicScope;
  /** The enclosing target if the schema applies to the same value, and undefined for a part of it. */
  owner: Target | undefined;
}

const isSameScope = (a: DynamicScope, b: DynamicScope): boolean =>
  a.size === b.size && [...a].every(([name, place]) => b.get(name) === place);

function addToAllOf(schema: JsonObject, part: Schema): void {
  schema.allOf = [...(Array.isArray(schema.allOf) ? schema.allOf : []), part];
}

/** In draft 2019-09, the items that fit `contains` do not count as evaluated. Nothing under `not` ever does. */
function hideContains(schema: JsonObject): void {
  const hidden: JsonObject = {};
  for (const keyword of ['contains', 'minContains', 'maxContains']) {
    if (schema[keyword] !== undefined) hidden[keyword] = schema[keyword];
    delete schema[keyword];
  }
  addToAllOf(schema, { not: { not: hidden } });
}

/**
 * The result is draft 2020-12. Every `$ref` in it is `#` or `#/$defs/<name>`, and it has no keyword but
 * those that the standard gives a meaning. `schema` is undefined if there were errors.
 */
export class Bundle {
  readonly schema: JsonObject | undefined;
  size = 0;
  private readonly targets = new Map<unknown, Target[]>();
  /** The converted schemas that were written in draft 2019-09. */
  private readonly from2019: JsonObject[] = [];
  private readonly definitions = new Map<string, Schema>();
  private broken = false;

  /** With `checksOnly`, unused definitions are checked too, and references are resolved but not followed. */
  constructor(
    private readonly root: Place,
    private readonly references: References,
    private readonly report: Report,
    private readonly checksOnly = false,
  ) {
    const scope = references.enter(new Map(), root);
    const owner: Target = { reference: '#', scope, inPlace: [] };
    append(this.targets, root.node, owner);
    const schema = this.convert(root, { depth: 0, scope, owner });
    this.forbidLoops();
    if (this.from2019.some((one) => 'unevaluatedItems' in one))
      this.from2019.filter((one) => 'contains' in one).forEach(hideContains);
    const definitions = this.definitions.size > 0 && { $defs: Object.fromEntries(this.definitions) };
    const forBoolean: JsonObject = schema ? {} : { not: {} };
    if (!this.broken) this.schema = { ...(isObject(schema) ? schema : forBoolean), ...definitions };
  }

  private fail(code: Code, { file, path }: Place, steps: Path, message: string): true {
    this.report(code, file, [...path, ...steps], message);
    this.broken = true;
    return true;
  }

  private convert(place: Place, route: Route): Schema {
    const { node } = place;
    if (typeof node === 'boolean') return node;
    if (!isObject(node)) {
      const hint = typeof node === 'string' ? ` Did you mean {"type": ${quote(node)}}?` : '';
      return this.fail('invalid-schema', place, [], `A schema is an object, true or false.${hint}`);
    }
    const tooLarge = (how: string): true =>
      this.fail('schema-too-large', this.root, [], `With all that it refers to, this schema ${how}.`);
    this.size++;
    if (this.size > MAX_SUBSCHEMAS && !this.checksOnly) return tooLarge(`has over ${MAX_SUBSCHEMAS} parts`);
    if (route.depth > MAX_NESTING) return tooLarge(`nests over ${MAX_NESTING} deep`);

    const scope = this.references.enter(route.scope, place);
    const depth = route.depth + 1;
    const converted: JsonObject = {};
    const referred: Json[] = [];
    for (const [keyword, value] of Object.entries(node)) {
      if (!this.isUsable(place, keyword, value)) continue;
      const owner = IN_PLACE.includes(keyword) || REFERRING.includes(keyword) ? route.owner : undefined;
      if (REFERRING.includes(keyword)) {
        referred.push(this.follow(place, keyword, String(value), { depth, scope, owner }));
        converted.$ref = referred[0] ?? null;
      } else if (!ADDRESSING.includes(keyword) || this.checksOnly)
        converted[keyword] = mapSchemasIn(keyword, value, (inner, steps) =>
          this.convert(this.references.within(place, [keyword, ...steps], inner), { depth, scope, owner }),
        );
    }
    for (const $ref of referred.slice(1)) addToAllOf(converted, { $ref });
    // Draft 7 writes a tuple as a list under `items`, and what follows the tuple under `additionalItems`.
    const { items, additionalItems, ...schema } = converted;
    const laterItems = Array.isArray(items) ? additionalItems : items;
    if (Array.isArray(items) && items.length > 0) schema.prefixItems = items;
    if (laterItems !== undefined) schema.items = laterItems;
    if (place.draft === 2019) this.from2019.push(schema);
    return schema;
  }

  /** Reports a keyword that is wrong, or would silently do nothing. */
  private isUsable(place: Place, keyword: string, value: unknown): boolean {
    const warn = (message: string): false => {
      this.report('ignored-keyword', place.file, [...place.path, keyword], message);
      return false;
    };
    const rule = RULES.get(keyword);
    if (!rule) {
      const [meant] = keyword.startsWith('x-') || keyword === 'id' ? [] : nearest(keyword, RULES.keys());
      if (keyword === 'nullable')
        return warn('"nullable" is not JSON Schema. Add "null" to the "type" instead.');
      return (
        meant !== undefined &&
        warn(`${quote(keyword)} is no keyword, and checks nothing. Did you mean "${meant}"?`)
      );
    }
    const wanted = rule(value);
    if (wanted !== undefined)
      return !this.fail('invalid-schema', place, [keyword], `"${keyword}" must be ${wanted}`);
    for (const pattern of keyword === 'patternProperties' ? Object.keys(value as object) : []) {
      const fault = patternRule(pattern);
      if (fault !== undefined)
        this.fail('invalid-schema', place, [keyword, pattern], `This key must be ${fault}`);
    }
    if (keyword === '$schema' && !KNOWN_DRAFT.test(String(value)))
      return warn(
        `Storyscope knows drafts 7, 2019-09 and 2020-12, and reads this schema as draft ${DRAFT_NAMES[place.draft]}.`,
      );
    if (NOT_IN_DRAFT[place.draft].includes(keyword))
      return warn(
        `Draft ${DRAFT_NAMES[place.draft]} has no "${keyword}", so it checks nothing. Use draft 2020-12.`,
      );
    if (place.draft !== 7 || ADDRESSING.includes(keyword) || ANNOTATIONS.includes(keyword)) return true;
    return (
      !(isObject(place.node) && '$ref' in place.node) ||
      warn(`In draft 7, "${keyword}" checks nothing beside "$ref". Put both in "allOf".`)
    );
  }

  private follow(from: Place, keyword: string, written: string, route: Route): Json {
    const found = this.references.resolve(written, from, keyword === '$ref' ? undefined : route.scope);
    if ('problem' in found) {
      if (found.file === undefined) return this.fail('dangling-ref', from, [keyword], found.problem);
      this.broken = true;
      return true;
    }
    if (this.checksOnly) return written;
    const scope = this.references.enter(route.scope, found);
    let target = this.targets.get(found.node)?.find((one) => isSameScope(one.scope, scope));
    if (!target) {
      const name = this.freeName(found);
      target = { reference: `#/$defs/${name}`, scope, inPlace: [] };
      append(this.targets, found.node, target);
      this.definitions.set(name, true);
      this.definitions.set(name, this.convert(found, { depth: route.depth, scope, owner: target }));
    }
    route.owner?.inPlace.push({ target, from, keyword });
    return target.reference;
  }

  private freeName({ file, path }: Place): string {
    const last = path.at(-1);
    const word = last === undefined ? baseName(file).replace(/\..*/, '') : String(last);
    const stem = word.replace(/[^A-Za-z0-9]+/g, '-').replace(/^-|-$/g, '') || 'part';
    return this.definitions.has(stem) ? `${stem}_${this.definitions.size}` : stem;
  }

  private forbidLoops(): void {
    const state = new Map<Target, 'open' | 'done'>();
    const visit = (target: Target): void => {
      state.set(target, 'open');
      for (const { target: next, from, keyword } of target.inPlace) {
        if (state.get(next) === 'open')
          this.fail(
            'invalid-schema',
            from,
            [keyword],
            'This reference leads back to itself before it reaches any part of the value, so a check would never end.',
          );
        else if (!state.has(next)) visit(next);
      }
      state.set(target, 'done');
    };
    for (const target of [...this.targets.values()].flat()) if (!state.has(target)) visit(target);
  }
}
