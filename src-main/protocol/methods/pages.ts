import { z } from 'zod';
import { MAX_PAGE } from '../limits.js';
import { instancePath, json, name, recordOf, seq, text } from '../schemas/intent.js';
import {
  gesture,
  pageAction,
  pageControl,
  pageFault,
  pageReading,
  sizeOfPage,
  unseenText,
} from '../schemas/pages.js';
import { view } from '../schemas/stage.js';
import { method, moment, nothing, story } from './method.js';

const page = { story, path: instancePath, page: name };

export const pageMethods = {
  'page.open': method(
    'console',
    'Serves a page of a view, and gives its address or what stands in the way. `version` rises when a file of it is saved. Each `attempt` has another origin, and so leaves behind a process that hangs. A `note` says why its files stand in for its development server.',
    { ...moment, path: instancePath, page: text, attempt: z.int().min(0).optional() },
    z.object({
      url: z.string().nullable(),
      problem: z.string().nullable(),
      note: z.string().optional(),
      version: z.int(),
      proxied: z.boolean(),
    }),
  ),
  'page.log': method(
    'console',
    "Adds what a page printed to its instance's log.",
    {
      ...page,
      lines: z
        .array(z.strictObject({ stream: z.enum(['stdout', 'stderr']), text: z.string() }))
        .max(MAX_PAGE),
      dropped: z.int().min(0).optional(),
    },
    nothing,
  ),
  'page.report': method(
    'console',
    'Adds an event of a page that a console draws: what it shows, what a person did in it, or how it failed. For a fault, it answers in words, unless that is no fault after all.',
    { ...page, reading: pageReading.optional(), gesture: gesture.optional(), fault: pageFault.optional() },
    z.object({ fault: z.string().optional() }),
  ),
  'page.draw': method(
    'console',
    "Has the host's own browser draw a story's pages, or every story's, and says whether it does. It fails if there is no browser.",
    { story: story.optional(), enabled: z.boolean().optional() },
    z.object({ enabled: z.boolean() }),
  ),
  'page.resize': method(
    'console',
    'Sets the size of pages that the host draws. With `later`, the pages that are open keep theirs.',
    { story, sizes: z.array(sizeOfPage), later: z.boolean().optional() },
    nothing,
  ),
  'view.read': method(
    'console',
    "Gives an instance's view, and what each page of it shows if the host draws it. With `controls`, it first waits for those pages to rest.",
    { story, path: instancePath, controls: z.boolean().optional() },
    z.object({
      view,
      pages: recordOf(
        z.object({
          ...pageReading.shape,
          controls: z.array(pageControl).optional(),

          unseen: z.array(unseenText).optional(),
          /** The lines that a timer has taken away since the latest action in it. */
          gone: z.array(z.string()).optional(),
        }),
      ),
    }),
  ),
  'page.reach': method(
    'console',
    'Scrolls to a control of a page that the host draws, and says what keeps a person from using it.',
    { ...page, action: pageAction },
    z.object({ obstacle: z.string().nullable() }),
  ),
  'page.act': method(
    'console',
    'Uses a page that the host draws, with real input events. If the page taps at once, it answers as that tap does.',
    { ...page, action: pageAction },
    z.object({ result: json }),
  ),
  'page.rest': method(
    'console',
    'Waits for the pages that the host draws to rest, and stores what they show. With `pictures`, it stores their pictures too.',
    { story, pictures: z.boolean().optional() },
    nothing,
  ),
  'page.seen': method(
    'console',
    'Gives what a page showed: now, or after event `at`. `picture` is a JPEG as a data URL, if the host has one.',
    { ...page, at: seq.optional() },
    z.object({ reading: pageReading.nullable(), picture: z.string().nullable() }),
  ),
} as const;
