import { z } from 'zod';
import { instancePath, intent, json, parameter, recordOf, text } from '../schemas/intent.js';
import { surface, view } from '../schemas/stage.js';
import { cause, instanceParams, method, moment, nothing, ownStory, story } from './method.js';

export const stageMethods = {
  'intent.suggest': method(
    'any',
    'Says what can be done with some values. Entities are looked up in `story`.',
    { story: ownStory, parameters: recordOf(parameter) },
    z.object({
      suggestions: z.array(z.object({ url: z.string(), action: z.string(), headline: z.string(), intent })),
    }),
  ),
  'story.focus': method(
    'any',
    "Brings an instance's surface forward on the Stage.",
    { ...instanceParams, cause },
    nothing,
  ),
  'story.stage': method(
    'console',
    'Lays the story out: now, or as it was after event `at`.',
    moment,
    z.object({ surfaces: z.array(surface) }),
  ),
  'view.show': method('module', "Sets what the module's surface shows.", { view, cause }, nothing),
  'view.tap': method(
    'console',
    "Taps a button or list item, or enters text, and answers with the module's answer. A tap of a `page` may have any `id` and `value`. One that the page made `unprompted` is refused in a scenario's run. With `gesture`, the page's latest gesture is its cause.",
    {
      story,
      path: instancePath,
      id: text,
      value: json.optional(),
      page: text.optional(),
      unprompted: z.boolean().optional(),
      gesture: z.enum(['immediate', 'recent']).optional(),
    },
    z.object({ result: json }),
  ),
} as const;
