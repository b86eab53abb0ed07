import { z } from 'zod';
import { freshComparison } from '../schemas/causes.js';
import { breakpoint, stub } from '../schemas/debugging.js';
import { instancePath, intent, json, seq, text } from '../schemas/intent.js';
import { method, nothing, story } from './method.js';

export const debuggingMethods = {
  'module.stub': method(
    'console',
    'Stands in for a module with a canned answer, in one story or in all. Null ends that.',
    { module: text, story: story.optional(), stub: stub.nullable() },
    nothing,
  ),
  'module.configure': method(
    'console',
    "Turns a module's reload on save or debug launch on or off, until the host closes.",
    { module: text, reload: z.boolean().optional(), debug: z.boolean().optional() },
    nothing,
  ),
  'module.command': method(
    'console',
    'Gives a shell command that starts the module by hand, to attach it.',
    { module: text },
    z.object({ command: z.string() }),
  ),
  'workspace.stubUnrunnable': method(
    'console',
    'Stubs every module that has nothing to run, until the host closes.',
    { enabled: z.boolean() },
    nothing,
  ),
  'story.restartModule': method(
    'console',
    'Relaunches an instance with its latest intent and its links as they are now.',
    { story, path: instancePath },
    nothing,
  ),
  'story.crashModule': method(
    'console',
    "Kills an instance's process without warning, to see how its story copes.",
    { story, path: instancePath },
    nothing,
  ),
  'story.sendFresh': method(
    'console',
    'Sends the intent of an event to a new process, in a scratch story, and says how its result and view differ.',
    { story, seq },
    freshComparison,
  ),
  'debugger.open': method(
    'console',
    "Opens Node's inspector in a running instance, and gives its address.",
    { story, path: instancePath },
    z.object({ address: z.string() }),
  ),
  'debugger.resend': method(
    'console',
    'Sends again the intent or tap that led to an event, and answers once its handler is paused on its first line.',
    { story, seq },
    z.object({ address: z.string(), seq }),
  ),
  'debugger.continue': method(
    'console',
    'Lets an instance go on that waits for a debugger, or is paused.',
    { story, path: instancePath },
    nothing,
  ),
  'debugger.configuration': method(
    'console',
    "Gives an entry for VS Code's launch.json that attaches to a module, on its usual port or on `port`.",
    { module: text, port: z.int().min(1).max(65535).optional() },
    z.object({ configuration: json }),
  ),
  'breakpoint.set': method(
    'console',
    'Holds, or stops holding, the deliveries that match an action or a name.',
    { breakpoint, enabled: z.boolean() },
    nothing,
  ),
  'breakpoint.continue': method(
    'console',
    'Lets a held intent go on, edited if `intent` is given. Order is kept.',
    { story, seq, intent: intent.optional() },
    nothing,
  ),
  'breakpoint.reject': method(
    'console',
    'Fails a held intent without delivering it.',
    { story, seq, message: text.optional() },
    nothing,
  ),
} as const;
