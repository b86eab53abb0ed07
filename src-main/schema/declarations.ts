// The text of a workspace's `storyscope-types.d.ts`. What `sdk/api/declared.ts` reads in it is written here.
// It holds only data: the types and each module's filters. So it does not change when the SDK's types do.
import { compareText, groupBy } from '../common/collections.js';
import { STRING_TYPE } from '../common/string-type.js';
import { takeName } from '../common/text/names.js';
import { ModuleIndex } from '../framework/resolving/module-index.js';
import { ModuleNames } from '../manifest/module-names.js';
import { shortNames } from '../manifest/naming.js';
import type { IntentFilter, Module } from '../protocol/schemas/modules.js';
import type { JsonObject } from '../protocol/values.js';
import { ANNOTATIONS, type Schema } from './keywords.js';
import { nameTypes } from './type-names.js';
import { braced, docComment, propertyKey, stringLiteral, typeIdentifier } from './typescript-text.js';
import { commentOn, TypeWriter } from './typescript-type.js';

/** A file that starts with this line may be overwritten. The line must stay the same in every release. */
export const DECLARATIONS_MARK = '// Written by `storyscope types`.';

const HEADER = `${DECLARATIONS_MARK} Change the manifests and schemas, not this file.
/* eslint-disable */`;
const INPUTS = 'Input';

export interface Declarable {
  modules: readonly Module[];
  /** Undefined for a type that has a name and no schema. */
  schemas: ReadonlyMap<string, JsonObject | undefined>;
  /** Any parameter may be left out. */
  lenient: boolean;
}

export function declarationsOf(workspace: Declarable): string {
  const taken = new Set([INPUTS]);
  const types = [...nameTypes(typesIn(workspace), taken)].map(([type, name]) => {
    const schema = workspace.schemas.get(type);
    const parts = partsOf(name, schema, taken);
    const values = aliases(type, parts, false);
    const inputs = aliases(type, parts, true);
    const differs = inputs.join() !== values.join();
    const entry = `${propertyKey(type)}: { value: ${name}; input: ${differs ? `${INPUTS}.` : ''}${name} };`;
    return { values, inputs: differs ? inputs : [], entry };
  });
  const inputs = types.flatMap((type) => type.inputs);
  const statements = [
    'import type * as sdk from "storyscope/sdk";',
    ...types.flatMap(({ values }) => values),
    ...(inputs.length > 0
      ? [
          `/** The types that take more when they are sent, such as readonly arrays. */\nexport namespace ${INPUTS} ${braced(inputs)}`,
        ]
      : []),
    // Within the augmentation, a type's name could mean one of the SDK's.
    `interface $Types ${braced(types.map(({ entry }) => entry))}`,
    `interface $Modules ${braced(moduleEntries(workspace))}`,
    `interface $Actions ${braced(actionEntries(workspace))}`,
    `declare module "storyscope/sdk" ${braced([`interface Declarations ${braced(['types: $Types;', 'modules: $Modules;', 'actions: $Actions;'])}`])}`,
    'export {};',
  ];
  // Prettier must skip each statement, because a reformatted file would count as stale.
  return `${[HEADER, ...statements.map((statement) => `// prettier-ignore\n${statement}`)].join('\n\n')}\n`;
}

export function typesIn({ modules, schemas }: Declarable): string[] {
  const used = modules
    .flatMap(({ intentFilters }) => intentFilters)
    .flatMap(({ parameters, result }) => [...parameters.flatMap(({ types }) => types), result ?? []].flat());
  return [...new Set([...schemas.keys(), ...used])].filter((type) => type !== STRING_TYPE).sort(compareText);
}

type Parts = Map<string, { name: string; schema: Schema }>;

/** A schema and its definitions, by reference. A schema that is only a `$ref` is merged with that definition. */
function partsOf(name: string, whole: JsonObject | undefined, taken: Set<string>): Parts {
  const { $defs = {}, ...schema } = whole ?? {};
  const { $ref, ...beside } = schema;
  const onlyRefers = Object.keys(beside).every((keyword) => ANNOTATIONS.includes(keyword));
  const root = { name, schema };
  const parts: Parts = new Map([['#', root]]);
  for (const [key, definition] of Object.entries($defs as Record<string, Schema>)) {
    const reference = `#/$defs/${key}`;
    if (onlyRefers && reference === $ref && typeof definition !== 'boolean') {
      root.schema = { ...definition, ...beside };
      parts.set(reference, root);
    } else
      parts.set(reference, { name: takeName(name + typeIdentifier(key), taken, '_'), schema: definition });
  }
  return parts;
}

function aliases(type: string, parts: Parts, input: boolean): string[] {
  const nameOf = (reference: string): string => parts.get(reference)?.name ?? 'never';
  const schemaOf = (reference: string): Schema => parts.get(reference)?.schema ?? false;
  const writer = new TypeWriter({ input, nameOf, schemaOf });
  return [...new Set(parts.values())].map(({ name, schema }, index) => {
    const comment = index === 0 ? commentOn(schema, `The entity type ${type}.`) : commentOn(schema);
    return `${comment}export type ${name} = ${writer.write(schema).text};`;
  });
}

const anyOf = (texts: string[]): string => texts.map(stringLiteral).join(' | ') || 'never';

function moduleEntries({ modules, lenient }: Declarable): string[] {
  const names = new ModuleNames(modules.map(({ url }) => url));
  return [...modules]
    .sort((a, b) => compareText(a.url, b.url))
    .map(({ url, intentFilters }) => {
      const actions = [...groupBy(intentFilters, ({ action }) => action)].map(
        ([action, filters]) =>
          `${docComment([filters[0]?.doc])}${propertyKey(action)}: ${filters.map((filter) => filterType(filter, lenient)).join(' | ')};`,
      );
      const handlers = [...shortNames(url), url].filter((name) => names.urlOf(name) === url);
      const members = [`handlers: ${anyOf(handlers)};`, `actions: ${braced(actions)};`];
      return `${propertyKey(names.nameOf(url))}: ${braced(members)};`;
    });
}

function actionEntries({ modules }: Declarable): string[] {
  const index = new ModuleIndex(modules);
  return [...index.actions()].map(
    (action) =>
      `${propertyKey(action)}: ${anyOf(index.declaring(action).map(({ url }) => index.nameOf(url)))};`,
  );
}

function filterType({ parameters, result }: IntentFilter, lenient: boolean): string {
  const members = parameters.map(
    ({ name, types, required, direction }) =>
      `${propertyKey(name)}: { type: ${anyOf(types)}; required: ${required && !lenient}; direction: ${JSON.stringify(direction)} };`,
  );
  return braced([
    `parameters: ${braced(members)};`,
    ...(result === undefined ? [] : [`result: ${stringLiteral(result)};`]),
  ]);
}
