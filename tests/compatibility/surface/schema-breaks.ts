// Compares two JSON Schemas of one thing, and lists what would break a program written for the first.

/** Whether programs send the thing, or read it. */
export type Direction = 'sent' | 'read';

const ANNOTATIONS = ['$schema', 'title', 'description', 'examples', 'vocabulary'];
const STRUCTURE = ['type', 'const', 'properties', 'required', 'additionalProperties', 'items'];
const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems', 'minProperties'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems', 'maxProperties'];

/** The schema without what validates nothing. */
export function bare(schema) {
  if (Array.isArray(schema)) return schema.map(bare);
  if (typeof schema !== 'object' || schema === null) return schema;
  const kept = Object.entries(schema).filter(
    ([key, value]) => !ANNOTATIONS.includes(key) && Math.abs(value) !== Number.MAX_SAFE_INTEGER,
  );
  const bareMembers = (members) =>
    Object.fromEntries(Object.entries(members).map(([name, one]) => [name, bare(one)]));
  return Object.fromEntries(
    kept.map(([key, value]) => [key, key === 'properties' ? bareMembers(value) : bare(value)]),
  );
}

/** A schema as a list of cases, each of one type or one value. A case with no type is any JSON. */
function casesOf(schema) {
  if (schema === false) return [];
  if (schema === true || schema === undefined) return [{}];
  const { anyOf, oneOf, enum: values, ...rest } = schema;
  if (anyOf ?? oneOf) return (anyOf ?? oneOf).flatMap((one) => casesOf({ ...rest, ...one }));
  if (values)
    return values.map((value) => ({ ...rest, type: value === null ? 'null' : typeof value, const: value }));
  return [rest.type].flat().map((type) => ({ ...rest, type }));
}

const valuesAt = (one, key: string) => casesOf(one.properties?.[key]).map((member) => member.const);

/** The member, such as `kind`, that tells a union's objects apart. */
function tagOf(cases) {
  const objects = cases.filter(({ type }) => type === 'object');
  if (objects.length < 2) return undefined;
  return Object.keys(objects[0].properties ?? {}).find((key) =>
    objects.every((one) => one.properties?.[key]?.const !== undefined),
  );
}

function nameOf(one, tag?: string) {
  if (one.type === 'object' && tag) return `${tag}=${valuesAt(one, tag).join('|')}`;
  return one.const === undefined ? (one.type ?? 'any JSON') : JSON.stringify(one.const);
}

const holdsType = (outer, inner) =>
  outer.type === undefined ||
  outer.type === inner.type ||
  (outer.type === 'number' && inner.type === 'integer') ||
  (outer.type === 'integer' && Number.isInteger(inner.const));

/** Whether `today` is what became of the case `released`. */
function continues(released, today, tag?: string) {
  if (released.type === 'object' && today.type === 'object' && tag)
    return valuesAt(today, tag).some(
      (value) => value === undefined || valuesAt(released, tag).includes(value),
    );
  return today.const === undefined || today.const === released.const;
}

const fewest = (attempts: string[][]) => attempts.toSorted((a, b) => a.length - b.length)[0];

export function schemaBreaks(direction: Direction, released, today, place: string): string[] {
  const before = casesOf(released);
  const now = casesOf(today);
  const tag = tagOf(before);
  const compare = (old, current) => {
    const at = old.type === 'object' && tag ? `${place}(${nameOf(old, tag)})` : place;
    return [
      ...(direction === 'sent' ? tighterRules(old, current, at) : []),
      ...breaksWithin(direction, old, current, at),
    ];
  };

  if (direction === 'sent')
    return before.flatMap((old) => {
      const takers = now.filter((current) => holdsType(current, old) && continues(old, current, tag));
      return (
        fewest(takers.map((current) => compare(old, current))) ??
        `${place}: no longer takes ${nameOf(old, tag)}`
      );
    });

  const related = (old, current) => holdsType(old, current) && continues(old, current, tag);
  // A reader loses nothing when null stops coming, and is expected to pass over new values and kinds.
  const lost = before.filter((old) => old.type !== 'null' && !now.some((current) => related(old, current)));
  const changed = now.flatMap((current) => {
    if (!before.some((old) => holdsType(old, current))) return `${place}: may now be ${nameOf(current)}`;
    return (
      fewest(before.filter((old) => old.type && related(old, current)).map((old) => compare(old, current))) ??
      []
    );
  });
  return [...changed, ...lost.map((old) => `${place}: no longer gives ${nameOf(old, tag)}`)];
}

/** A keyword that is not known here counts as tighter whenever it is new or has changed. */
function tighterRules(released, today, place: string) {
  return Object.entries(today).flatMap(([key, value]) => {
    const old = released[key];
    const size = typeof released.const === 'string' ? released.const.length : released.const;
    const holds =
      STRUCTURE.includes(key) ||
      JSON.stringify(old) === JSON.stringify(value) ||
      (LOWER_BOUNDS.includes(key) && value <= (size ?? old)) ||
      (UPPER_BOUNDS.includes(key) && value >= (size ?? old));
    return holds ? [] : `${place}: ${key} is now ${JSON.stringify(value)}`;
  });
}

function breaksWithin(direction: Direction, released, today, place: string): string[] {
  if (today.type === 'array') return schemaBreaks(direction, released.items, today.items, `${place}[]`);
  if (today.type !== 'object') return [];

  const members = Object.entries(released.properties ?? {}).flatMap(([name, member]) =>
    Object.hasOwn(today.properties ?? {}, name)
      ? schemaBreaks(direction, member, today.properties[name], `${place}.${name}`)
      : `${place}.${name}: is gone`,
  );
  const onlyIn = (one, other) => (one.required ?? []).filter((name) => !other.required?.includes(name));
  const presence =
    direction === 'sent'
      ? onlyIn(today, released).map((name) => `${place}.${name}: is now required`)
      : onlyIn(released, today)
          .filter((name) => today.properties?.[name])
          .map((name) => `${place}.${name}: is now optional`);
  const others =
    direction === 'sent' || released.additionalProperties
      ? schemaBreaks(direction, released.additionalProperties, today.additionalProperties, `${place}.*`)
      : [];
  return [...members, ...presence, ...others];
}
