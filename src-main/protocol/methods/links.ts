import { z } from 'zod';
import { json, name, offeredTypes, text } from '../schemas/intent.js';
import { entity, linkContent, linkDescription } from '../schemas/stage.js';
import { cause, instanceParams, method, moment, nothing, ownStory, story, watch } from './method.js';

const link = { ...instanceParams, name, own: z.boolean().optional(), pointer: z.string().optional() };

export const linkMethods = {
  'story.links': method(
    'console',
    'Lists links and the newest entities: now, or as they were after event `at`.',
    { ...moment, lane: z.string().optional() },
    z.object({ links: z.array(linkDescription), entities: z.array(entity) }),
  ),
  'link.get': method('any', 'Reads a link, or the value at a JSON pointer in it.', link, linkContent),
  'link.set': method(
    'any',
    'Writes a value or an entity to a link.',
    { ...link, value: json.optional(), type: offeredTypes.optional(), entity: text.optional(), cause },
    nothing,
  ),
  'link.erase': method(
    'any',
    'Erases a link, or the value at a JSON pointer in it.',
    { ...link, cause },
    nothing,
  ),
  'link.watch': method(
    'any',
    "Sends `watched` with a link's content, at once and as others change it. The caller picks the number `watch`.",
    { ...link, watch },
    nothing,
  ),
  'watch.threw': method(
    'module',
    "Puts on the timeline that a watch's listener threw, since no sender hears of that.",
    { message: z.string(), stack: z.string().optional(), cause },
    nothing,
  ),
  unwatch: method('any', 'Ends a watch.', { watch }, nothing),
  'entity.create': method(
    'any',
    'Creates an entity, which lives as long as its story.',
    { story: ownStory, type: offeredTypes, data: json, cause },
    z.object({ reference: z.string() }),
  ),
  'entity.get': method('any', 'Reads an entity.', { story: ownStory, reference: text }, entity),
  'entity.set': method(
    'console',
    "Changes an entity's data.",
    { story, reference: text, data: json },
    nothing,
  ),
} as const;
