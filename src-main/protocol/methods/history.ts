import { z } from 'zod';
import { MAX_NOTE_LENGTH, MAX_PAGE } from '../limits.js';
import { effects } from '../schemas/causes.js';
import { storyEvent } from '../schemas/events.js';
import { instancePath, intent, seq } from '../schemas/intent.js';
import {
  droppedLines,
  inspection,
  logLine,
  span,
  storyFailure,
  timelineFilter,
  timelineRow,
} from '../schemas/stories.js';
import { method, nothing, ownStory, story } from './method.js';

const limit = z.int().min(1).max(MAX_PAGE, `is limited to ${MAX_PAGE}`).optional();

export const historyMethods = {
  'intent.history': method(
    'console',
    'Lists recent intents of all stories, newest first.',
    {},
    z.object({ intents: z.array(z.object({ name: z.string(), as: instancePath, intent })) }),
  ),
  'story.events': method(
    'any',
    'Pages through events, oldest first. A page of large events may be short; `more` says that others follow.',
    { story: ownStory, after: seq.optional(), limit },
    z.object({ events: z.array(storyEvent), more: z.boolean() }),
  ),
  'story.timeline': method(
    'console',
    'Pages through timeline rows. Without `offset` it gives the last page, or the page around the event `around`. While `searching`, call again for more matches. Without a filter, `spans` are the handlings that cross the page. `masked` hides secrets. The rows of gestures and faults in pages are left out, unless `withPages` is set.',
    {
      story,
      offset: seq.optional(),
      around: seq.optional(),
      limit,
      filter: timelineFilter.optional(),
      masked: z.boolean().optional(),
      withPages: z.boolean().optional(),
    },
    z.object({
      total: z.int(),
      offset: z.int(),
      rows: z.array(timelineRow),
      spans: z.array(span),
      searching: z.boolean(),
    }),
  ),
  'story.inspect': method(
    'console',
    'Gives one event with its result and what it changed.',
    { story, seq },
    inspection,
  ),
  'story.effects': method(
    'console',
    'Gives the tree of all that an event caused, with launching, waiting and own time apart.',
    { story, seq },
    effects,
  ),
  'story.note': method(
    'console',
    "Adds text to the story's logs, and so to its trace: why a test failed, say. The trace opens on the first `failure` that was noted, with a banner.",
    { story, text: z.string().max(MAX_NOTE_LENGTH), failure: storyFailure.optional() },
    nothing,
  ),
  'story.logs': method(
    'console',
    'Gives the latest log lines, or those after the line `after`, or those around the event `around`.',
    {
      story,
      after: seq.optional(),
      around: seq.optional(),
      limit,
      lane: z.string().optional(),
      text: z.string().optional(),
    },
    z.object({
      lines: z.array(logLine),
      earlier: z.boolean(),
      dropped: z.array(droppedLines),
    }),
  ),
} as const;
