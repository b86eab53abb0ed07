import { z } from 'zod';
import type { ModuleIndex } from '../../framework/resolving/module-index.js';
import {
  componentSchema,
  entityTypesSchema,
  moduleFileSchema,
  templateSchema,
} from '../../manifest/definitions.js';
import { recordEntries } from '../../protocol/schemas/intent.js';
import type { JsonObject } from '../../protocol/values.js';
import { scenarioSchema } from '../../scenario-format/definition.js';
import { settingsSchema } from './settings.js';

/** The names that a workspace uses, to offer as completions. */
export type Vocabulary = Partial<Record<string, string[]>>;

export function vocabularyOf(index: ModuleIndex): Vocabulary {
  const types = index.modules.flatMap(({ intentFilters }) =>
    intentFilters.flatMap(({ parameters }) => parameters.flatMap((parameter) => parameter.types)),
  );
  return {
    action: [...index.actions()],
    type: [...new Set([...index.schemas.keys(), ...types])],
    module: index.modules.map(({ url }) => index.nameOf(url)),
  };
}

const DEFINITIONS = {
  component: ['Component manifest (.cmx) with a module facet', componentSchema],
  module: ['Module file', moduleFileSchema],
  template: ['Action or verb template', templateSchema],
  types: ['Entity types', entityTypesSchema],
  settings: ['Storyscope workspace settings', settingsSchema],
  scenario: ['Storyscope scenario', scenarioSchema],
} as const;

function toJsonSchema(schema: z.ZodType, vocabulary: Vocabulary): JsonObject {
  return z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      const entry = recordEntries.get(zodSchema);
      if (entry) {
        const entrySchema = toJsonSchema(entry, vocabulary);
        delete entrySchema.$schema;
        Object.assign(jsonSchema, { type: 'object', additionalProperties: entrySchema });
      }
      const examples =
        typeof jsonSchema.vocabulary === 'string' ? vocabulary[jsonSchema.vocabulary] : undefined;
      if (examples?.length) jsonSchema.examples = examples;
      delete jsonSchema.vocabulary;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  }) as JsonObject;
}

/** A JSON Schema for each kind of file, from the same definitions that the readers use. */
export function jsonSchemas(vocabulary: Vocabulary = {}): Record<string, JsonObject> {
  return Object.fromEntries(
    Object.entries(DEFINITIONS).map(([kind, [title, schema]]) => [
      kind,
      { title, ...toJsonSchema(schema, vocabulary) },
    ]),
  );
}
