import { z } from 'zod';
import { addResult, instancePath, intent, name, resolution } from '../schemas/intent.js';
import { surfaceRelation } from '../schemas/stage.js';
import { activity, forecast, storyDescription, storySummary } from '../schemas/stories.js';
import { cause, instanceParams, method, moment, nothing, ownStory, story, watch } from './method.js';

const add = {
  story: ownStory,
  name,
  intent,
  as: instancePath.optional(),
  surface: surfaceRelation.optional(),
};

const milliseconds = z.int().min(0).max(3_600_000).optional();

export const storyMethods = {
  'intent.resolve': method('any', 'Explains which modules could handle an intent.', { intent }, resolution),
  'story.addModule': method(
    'any',
    "Resolves and delivers an intent, and answers once it is handled. `as` sends it as an instance. A console's intent for an agent is an ask, whatever the `name`.",
    { ...add, cause },
    addResult,
  ),
  'story.forecast': method(
    'any',
    'Says what `story.addModule` would do now, and does nothing.',
    add,
    forecast,
  ),
  'story.removeModule': method(
    'any',
    'Stops an instance and takes it out of the story, with its dependent children.',
    { ...instanceParams, cause },
    nothing,
  ),
  'story.stopModule': method('any', 'Stops an instance, which stays in the story.', instanceParams, nothing),
  'story.create': method(
    'console',
    "Creates an empty story, unless it exists. It is in the console's profile, in a `fresh` one, or in that of the story `beside`.",
    { story, fresh: z.boolean().optional(), beside: story.optional() },
    nothing,
  ),
  'story.list': method(
    'console',
    'Lists the stories, oldest first. One that a scenario made is `ofScenario`. `held` counts the intents at a breakpoint, if there are any. With `sizes`, each has the `bytes` of its events and logs. `withAgents` adds the stories in which agents run.',
    { sizes: z.boolean().optional(), withAgents: z.boolean().optional() },
    z.object({
      stories: z.array(
        storySummary.extend({
          bytes: z.int().optional(),
          ofScenario: z.boolean().optional(),
          held: z.int().optional(),
        }),
      ),
    }),
  ),
  'story.get': method(
    'console',
    'Describes a story and its instances: now, or as they were after event `at`.',
    moment,
    storyDescription,
  ),
  'story.idle': method(
    'console',
    'Says whether a story will stay as it is: every delivery is answered, and each module says that it has no work in hand. It is `stalled` if they say so with a delivery unanswered.',
    { story },
    z.object({ idle: z.boolean(), stalled: z.boolean() }),
  ),
  'story.settle': method(
    'console',
    'Waits until no module has work in hand and nothing happens. The story is then `idle` after `quietMs` (default 0) or, with a delivery unanswered, `waiting-for-input` after `stalledMs` (default 300). If it is still at work after `timeoutMs` (default 10,000), it is `busy`, and `activities` says with what. With `ignoreBackground`, a module may leave out work that never ends, such as a server or a timer that it has repeated since its start. With `ignoreSlow`, a page that the host draws leaves out what is over a second away, such as the end of a toast.',
    {
      story,
      quietMs: milliseconds,
      stalledMs: milliseconds,
      timeoutMs: milliseconds,
      ignoreBackground: z.boolean().optional(),
      ignoreSlow: z.boolean().optional(),
    },
    z.object({ state: z.enum(['idle', 'waiting-for-input', 'busy']), activities: z.array(activity) }),
  ),
  'story.stop': method(
    'console',
    "Stops every instance. `withAgents` also stops the agents, unless the story's profile is the console's.",
    { story, withAgents: z.boolean().optional() },
    nothing,
  ),
  'story.resume': method(
    'console',
    'Relaunches each instance that was not removed, with its latest intent and its links as they are now.',
    { story },
    nothing,
  ),
  'story.delete': method(
    'console',
    'Stops a story, then deletes it with its timeline and logs.',
    { story },
    nothing,
  ),
  'story.watchModule': method(
    'any',
    "Sends `watched` with an instance's `{state}`, at once and as it changes.",
    { ...instanceParams, watch },
    nothing,
  ),
} as const;
