import { z } from 'zod';
import { json, name, offeredTypes, seq, text } from '../schemas/intent.js';
import { entity, linkContent, linkDescription } from '../schemas/stage.js';
import { cause, instanceParams, method, moment, nothing, ownStory, watch } from './method.js';

const link = { ...instanceParams, name, own: z.boolean().optional(), pointer: z.string().optional() };

/** With this, the link is one of that agent's own, and `path` is empty. */
const agent = text.optional();

export const linkMethods = {
  'story.links': method(
    'console',
    'Lists links and the newest entities: now, or as they were after event `at`.',
    { ...moment, lane: z.string().optional() },
    z.object({ links: z.array(linkDescription), entities: z.array(entity) }),
  ),
  'link.get': method(
    'any',
    "Reads a link, or the value at a JSON pointer in it. With `agent`, it is one of that agent's own. `withVersion` asks for the `version` that `link.update` needs.",
    { ...link, agent, withVersion: z.boolean().optional() },
    linkContent.extend({ version: seq.optional() }),
  ),
  'link.set': method(
    'any',
    'Writes a value or an entity to a link.',
    { ...link, value: json.optional(), type: offeredTypes.optional(), entity: text.optional(), cause },
    nothing,
  ),
  'link.update': method(
    'any',
    "Writes a link's whole value, unless the link has changed since it had `version`.",
    { ...instanceParams, name, own: link.own, value: json, version: seq, cause },
    z.object({ written: z.boolean() }),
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
    { ...link, agent, watch },
    nothing,
  ),
  'watch.threw': method(
    'module',
    "Puts on the timeline that a watch's listener threw, since no sender hears of that. With `uncaught`, it was other code outside a handler, and the process goes on.",
    { message: z.string(), stack: z.string().optional(), uncaught: z.boolean().optional(), cause },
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
    'any',
    "Changes an entity's data. Among modules, only its creator may.",
    { story: ownStory, reference: text, data: json, cause },
    nothing,
  ),
  'entity.watch': method(
    'any',
    "Sends `watched` with an entity's `{data}`, at once and as it changes.",
    { story: ownStory, reference: text, watch },
    nothing,
  ),
} as const;
