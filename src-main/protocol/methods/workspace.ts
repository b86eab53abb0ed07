import { z } from 'zod';
import { breakpoint } from '../schemas/debugging.js';
import { text } from '../schemas/intent.js';
import { indexEntry, problem } from '../schemas/modules.js';
import { notice } from '../schemas/stories.js';
import { method, nothing } from './method.js';

export const workspaceMethods = {
  subscribe: method('console', 'Starts `changed` notifications on this connection.', {}, nothing),
  'workspace.get': method(
    'console',
    'Describes the workspace and its bus.',
    {},
    z.object({
      root: z.string(),
      name: z.string(),
      busUrl: z.string(),
      version: z.string(),
      shell: z.enum(['posix', 'powershell']),
      defaults: z.record(z.string(), z.string()),
      secrets: z.array(z.string()),
      breakpoints: z.array(breakpoint),
      stubUnrunnable: z.boolean(),
      notices: z.array(notice),
      tour: z.object({ title: z.string(), story: z.string() }).nullable(),
    }),
  ),
  'secrets.list': method(
    'console',
    "Gives the value of each of the workspace's secrets, or null for one that is not set.",
    {},
    z.object({ values: z.record(z.string(), z.string().nullable()) }),
  ),
  'secrets.show': method(
    'console',
    'For a connection with the feature `secrets`: whether its answers have real values in place of placeholders.',
    { enabled: z.boolean() },
    nothing,
  ),
  'host.quit': method(
    'console',
    'Stops every module and ends the host, with its window. Unlike a signal, it works on Windows too.',
    {},
    nothing,
  ),
  'workspace.problems': method(
    'console',
    'Lists every diagnostic in the workspace.',
    {},
    z.object({ problems: z.array(problem) }),
  ),
  'workspace.setDefault': method(
    'console',
    'Makes a module the default for an action, in `storyscope.json`. A null handler clears it.',
    { action: text, handler: text.nullable() },
    nothing,
  ),
  'workspace.playTour': method(
    'console',
    "Sends the intents of the workspace's `tour` in order, until its story is stopped. A second call waits for the same tour.",
    {},
    nothing,
  ),
  'index.list': method(
    'console',
    'Lists the modules, and the manifests that errors keep out.',
    {},
    z.object({ entries: z.array(indexEntry) }),
  ),
} as const;
