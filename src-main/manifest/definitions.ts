// The one definition of each manifest field. The reader checks files against it, and the JSON
// Schemas, which give editors their completion and hover, are generated from it.
import { z } from 'zod';
import { json, text } from '../protocol/schemas/intent.js';
import { compositionPattern, direction } from '../protocol/schemas/modules.js';

export const FACET_KEY = 'fuchsia.module';
export const MISTAKEN_FACET_KEY = 'fuchsia.modular';
export const LATEST_FACET_VERSION = 2;
export const COLOR = /^#(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$/;

/** The facet fields that version 1 lacks. */
export const VERSION_2_FIELDS = ['suggestion_headline', 'placeholder_color', 'intent_filters'] as const;

const sinceVersion2 = ' In a facet it needs "@version": 2.';
export const schemaReference = z
  .string()
  .optional()
  .describe('A JSON Schema for other editors. Storyscope ignores it.');

const constraint = z.strictObject({
  name: text.describe('The name that an intent gives this parameter.'),
  type: text.optional().meta({ description: 'The type that the value must have.', vocabulary: 'type' }),
  types: z
    .array(text.meta({ vocabulary: 'type' }))
    .min(1, 'must list at least one type')
    .optional()
    .describe('Several types, any of which will do. An older form of "type".'),
});

const action = text.meta({
  description: 'What the module can do, as an ASCII name such as com.fuchsia.navigate.',
  vocabulary: 'action',
});
const parameters = z
  .array(constraint)
  .optional()
  .describe('The names and types of the values that the action takes.');
const filter = z.strictObject({ action, parameters });
const binary = z
  .string()
  .optional()
  .describe(
    'The program to run, relative to the package root. .js, .mjs, .cjs, .ts, .mts and .cts run on Node, .py on Python 3.',
  );
const version = z
  .int()
  .min(0)
  .meta({ description: 'The version of the facet format: 1 or 2.', examples: [LATEST_FACET_VERSION] });

const declaration = {
  suggestion_headline: z
    .string()
    .optional()
    .describe(
      `The title of a suggestion for this module. {parameter.field} is filled in from the values.${sinceVersion2}`,
    ),
  composition_pattern: z.string().optional().meta({
    description:
      'Where the module goes on the Stage: "ticker" along the bottom, "comments-right" down the right side.',
    enum: compositionPattern.options,
  }),
  placeholder_color: z
    .string()
    .optional()
    .meta({
      description: `The colour that fills the module's surface while it starts, as a hex code.${sinceVersion2}`,
      format: 'color-hex',
      pattern: COLOR.source,
      examples: ['#3b82f6'],
    }),
  intent_filters: z
    .array(filter)
    .optional()
    .describe(`The intents that the module handles: an action and its parameters each.${sinceVersion2}`),
  action: action.optional(),
  parameters,
};

const facetSchema = z.strictObject({ '@version': version, ...declaration });

export const moduleFileSchema = z.strictObject({
  $schema: schemaReference,
  '@version': version.optional(),
  binary,
  ...declaration,
  verb: action.optional().describe('The oldest name for "action".'),
  noun_constraints: parameters.describe('The oldest name for "parameters".'),
});

const forOtherTools = z.unknown().optional().describe('For Fuchsia itself. Storyscope ignores it.');

export const componentSchema = z.strictObject({
  $schema: schemaReference,
  program: z.looseObject({ binary, data: forOtherTools }).optional().describe('What to run.'),
  facets: z
    .looseObject({
      [FACET_KEY]: facetSchema
        .optional()
        .describe('Makes this component a module, and says which intents it handles.'),
      [MISTAKEN_FACET_KEY]: facetSchema
        .optional()
        .meta({ description: `A common slip for "${FACET_KEY}".`, deprecated: true, doNotSuggest: true }),
    })
    .optional()
    .describe('Sections for frameworks to read, by name.'),
  sandbox: forOtherTools,
  runner: forOtherTools,
  include: forOtherTools,
});

const nouns = z
  .array(
    z.strictObject({
      name: text.describe("The parameter's name."),
      doc: z.string().optional().describe('What the parameter is for.'),
      direction: direction
        .optional()
        .describe('Who writes it: the parent (input, the default), the module (output) or both.'),
      required: z.boolean().optional().describe('Whether an intent must carry it. The default is false.'),
    }),
  )
  .optional();

export const templateSchema = z.array(
  z.strictObject({
    name: text.meta({ description: 'The action that this entry describes.', vocabulary: 'action' }),
    doc: z.string().optional().describe('What the action does.'),
    nouns: nouns.describe("The action's parameters."),
    parameters: nouns.describe('Another name for "nouns".'),
    result: text
      .optional()
      .meta({ description: 'The type of what the handler returns.', vocabulary: 'type' }),
  }),
);

export const entityTypesSchema = z.array(
  z.strictObject({
    name: text.meta({ description: 'The type, as manifests write it.', vocabulary: 'type' }),
    schema: json.describe('A JSON Schema, or the path of one from the package root.'),
  }),
);

export type WrittenConstraint = z.infer<typeof constraint>;
export type WrittenDeclaration = z.infer<typeof moduleFileSchema>;
