import { z } from 'zod';
import type { Entity, LinkContent, SurfaceRelation, View } from '../values.js';
import { instancePath, json, name, offeredTypes, recordOf, text } from './intent.js';
import { compositionPattern, direction } from './modules.js';

const MAX_BLOCKS = 100;
const MAX_ITEMS = 500;
const words = z.string().max(10_000, 'is limited to 10,000 characters');

export const surfaceRelation: z.ZodType<SurfaceRelation> = z.strictObject({
  arrangement: z
    .enum(['copresent', 'sequential', 'ontop'])
    .optional()
    .describe("Beside the parent (the default), in the parent's place, or over it."),
  dependency: z
    .enum(['dependent', 'none'])
    .optional()
    .describe('A dependent child is removed with its parent.'),
  emphasis: z.number().min(0.1).max(10).optional().describe("Its width, relative to its parent's 1."),
});

const listItem = z.strictObject({
  id: name.optional(),
  title: words,
  subtitle: words.optional(),
  selected: z.boolean().optional(),
});

const pageSource = text
  .max(1000, 'is limited to 1,000 characters')
  .regex(
    /^(?:\.\/)?(?:[^./\\:\p{Cc}][^/\\:\p{Cc}]*\/)*[^./\\:\p{Cc}][^/\\:\p{Cc}]*\.[hH][tT][mM][lL]?$/u,
    'must be an .html file within the package, such as "ui/index.html", with no ".." or dot file on the way',
  );

export const view: z.ZodType<View> = z
  .array(
    z.discriminatedUnion('type', [
      z.strictObject({ type: z.literal('heading'), text: words }),
      z.strictObject({ type: z.literal('text'), text: words }),
      z.strictObject({
        type: z.literal('fields'),
        fields: recordOf(z.union([words, z.number()], 'expected a string or a number')).refine(
          (fields) => Object.keys(fields).length <= MAX_ITEMS,
          `is limited to ${MAX_ITEMS} fields`,
        ),
      }),
      z.strictObject({
        type: z.literal('list'),
        id: name,
        items: z.array(listItem).max(MAX_ITEMS, `is limited to ${MAX_ITEMS} items`),
      }),
      z.strictObject({ type: z.literal('button'), id: name, label: words }),
      z.strictObject({ type: z.literal('input'), id: name, label: words, value: words.optional() }),
      z.strictObject({ type: z.literal('page'), id: name, src: pageSource, data: json.optional() }),
    ]),
  )
  .max(MAX_BLOCKS, `is limited to ${MAX_BLOCKS} blocks`)
  .superRefine((blocks, context) => {
    const ids = blocks.map((block) => ('id' in block ? block.id : undefined));
    const twice = ids.findIndex((id, index) => id !== undefined && ids.indexOf(id) < index);
    if (twice >= 0)
      context.addIssue({ code: 'custom', path: [twice, 'id'], message: 'another block has this id' });
  });

export const linkContent = z.object({
  type: offeredTypes.optional(),
  value: json.optional(),
  entity: text.optional(),
}) satisfies z.ZodType<LinkContent>;

export const entity: z.ZodType<Entity> = z.object({
  reference: z.string(),
  types: z.array(z.string()),
  data: json,
});

export const linkDescription = z.object({
  path: instancePath,
  lane: z.string(),
  name: z.string(),
  /** The module opened it for itself; otherwise it is a parameter, shared with the parent. */
  own: z.boolean(),
  /** The types that it takes; null for any. */
  allowed: z.array(z.string()).nullable(),
  direction: direction.nullable(),
  content: linkContent,
  /** The value was cut to a preview; `link.get` has it whole. */
  abridged: z.boolean(),
});

/** Fractions of the Stage. */
const frame = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });

export const surface = z.object({
  path: instancePath,
  lane: z.string(),
  /** Null while it is behind others. */
  frame: frame.nullable(),
  onTop: z.boolean(),
  focused: z.boolean(),
  pattern: compositionPattern.nullable(),
  placeholderColor: z.string().nullable(),
  view: view.nullable(),
  /** The numbers of the events that launched the process, and that showed the view. */
  life: z.int(),
  shown: z.int().nullable(),
  /** For a surface without a view: its latest intent, with large values cut. */
  intent: json.nullable(),
  /** The host's browser draws its pages, or did at that moment, so a console shows what `page.seen` gives. */
  isDrawnByHost: z.boolean().optional(),
});

export type LinkDescription = z.infer<typeof linkDescription>;
export type Frame = z.infer<typeof frame>;
export type Surface = z.infer<typeof surface>;
