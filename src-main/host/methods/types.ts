import { append, compareText } from '../../common/collections.js';
import { plural, quote } from '../../common/text/words.js';
import { violationsOf } from '../../framework/resolving/type-checks.js';
import { invalidCommand, limitExceeded } from '../../protocol/errors.js';
import type { typeMethods } from '../../protocol/methods/types.js';
import { inferSchema } from '../../schema/infer-schema.js';
import { runInBackground } from '../../timing/incremental.js';
import { addType } from '../../workspace/edit/add-type.js';
import type { MethodHandlers } from '../services.js';
import { seenValues } from '../types/type-samples.js';
import { MOST_CHARACTERS } from '../types/written-values.js';

export const typeHandlers = {
  'type.list': (_params, { workspace: { index, catalog } }) => {
    const users = new Map([...index.schemas.keys()].map((name): [string, string[]] => [name, []]));
    for (const { url, intentFilters } of index.modules) {
      const used = intentFilters.flatMap(({ parameters, result }) =>
        [...parameters.flatMap(({ types }) => types), result ?? []].flat(),
      );
      for (const name of new Set(used)) append(users, name, url);
    }
    return {
      types: [...users]
        .sort(([a], [b]) => compareText(a, b))
        .map(([name, modules]) => ({
          name,
          modules,
          schema: catalog.types.schemaOf(name) ?? null,
          source: catalog.types.sourceOf(name) ?? null,
        })),
    };
  },

  'type.check': ({ type, value }, { workspace }) => ({
    violations: violationsOf(workspace.index.schemas, type, value).map(({ pointer, message, meant }) => ({
      pointer,
      message,
      meant,
    })),
  }),

  'type.infer': async ({ type }, services) => {
    const refuseIfDefined = (): void => {
      const source = services.workspace.catalog.types.sourceOf(type);
      if (source) throw invalidCommand(`${quote(type)} has a schema already, in ${source.file}.`);
    };
    refuseIfDefined();
    const { values, hasSkipped } = await runInBackground(seenValues(services, type));
    // Another call may have defined it in the meantime.
    refuseIfDefined();
    if (values.length === 0 && hasSkipped)
      throw limitExceeded(
        `Each value of ${quote(type)} has over ${plural(MOST_CHARACTERS, 'character')}, which is too many to infer a schema from. Send a smaller one first.`,
      );
    // Some of the values become the schema's examples.
    const schema = services.workspace.secrets.mask(inferSchema(values));
    return { file: addType(services.workspace, type, schema), values: values.length };
  },
} satisfies MethodHandlers<typeof typeMethods>;
