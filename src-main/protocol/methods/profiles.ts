import { z } from 'zod';
import { intent, json } from '../schemas/intent.js';
import { profileStart } from '../schemas/profiles.js';
import { cause, method, nothing, story } from './method.js';

export const profileMethods = {
  'agent.ask': method(
    'module',
    'Sends an intent to an agent, and answers with its result. A console sends one with `story.addModule`.',
    { intent, cause },
    z.object({ result: json }),
  ),
  'profile.get': method(
    'console',
    "Describes a story's profile, or the console's. `agents` is the story in which its agents run, if the workspace has any.",
    { story: story.optional() },
    z.object({ fresh: z.boolean(), data: z.string(), agents: z.string().nullable() }),
  ),
  'profile.fill': method(
    'console',
    "Writes agents' links and copies files into a story's profile, or the console's. `data` is absolute, or from the workspace.",
    { story: story.optional(), ...profileStart.shape },
    nothing,
  ),
  'profile.reset': method(
    'console',
    "Stops the stories of the console's profile, and forgets its agents' links, its files, its pages' storage and the stubs that were switched on.",
    {},
    nothing,
  ),
} as const;
