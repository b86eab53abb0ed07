// The one API. The window, the browser console, the CLI, modules and tests all call this table.
import { z } from 'zod';
import { storyEvent } from './events.js';
import { addResult, instancePath, intent, json, name, resolution, seq, text } from './intent.js';
import { MAX_PAGE } from './limits.js';
import { fileCheck, indexEntry, problem } from './modules.js';
import {
  forecast,
  inspection,
  logLine,
  storySummary,
  storyView,
  timelineFilter,
  timelineRow,
} from './stories.js';
import { PROTOCOL_VERSION } from './values.js';

/** Who may call a method: holders of the workspace's token, modules, or both. */
export type Access = 'console' | 'module' | 'any';

interface Method<P extends z.ZodType, R extends z.ZodType> {
  access: Access;
  summary: string;
  params: P;
  result: R;
}

function method<S extends z.ZodRawShape, R extends z.ZodType>(
  access: Access,
  summary: string,
  params: S,
  result: R,
): Method<z.ZodObject<S, z.core.$strict>, R> {
  return { access, summary, params: z.strictObject(params), result };
}

const nothing = z.null();
const story = name;
/** A module leaves the story out: its token reaches only its own. */
const ownStory = story.optional();
const limit = z.int().min(1).max(MAX_PAGE, `is limited to ${MAX_PAGE}`).optional();
const file = text;
const add = { story: ownStory, name, intent, as: instancePath.optional() };

const diskFile = z.object({ text: z.string(), hash: z.string(), encoding: z.string() });

export const methods = {
  hello: {
    access: 'any',
    summary: 'Says who the caller is. Nothing else works before it.',
    // Open to further keys, so that a later client can offer what this host does not know.
    params: z.object({
      protocol: z.literal(PROTOCOL_VERSION, `must be ${PROTOCOL_VERSION}`),
      token: z.string().optional(),
      features: z.array(z.string()).optional(),
    }),
    result: z.discriminatedUnion('role', [
      z.object({ role: z.literal('console'), protocol: z.int(), workspace: z.string() }),
      z.object({
        role: z.literal('module'),
        protocol: z.int(),
        story: z.string(),
        path: instancePath,
        url: z.string(),
      }),
    ]),
  } satisfies Method<z.ZodType, z.ZodType>,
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
      defaults: z.record(z.string(), z.string()),
      tour: z.object({ title: z.string(), story: z.string() }).nullable(),
    }),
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
    "Sends the intents of the workspace's `tour`, in order.",
    {},
    nothing,
  ),

  'index.list': method(
    'console',
    'Lists the modules, and the manifests that errors keep out.',
    {},
    z.object({ entries: z.array(indexEntry) }),
  ),
  'intent.resolve': method('any', 'Explains which modules could handle an intent.', { intent }, resolution),
  'intent.history': method(
    'console',
    'Lists recent intents of all stories, newest first.',
    {},
    z.object({ intents: z.array(z.object({ name: z.string(), as: instancePath, intent })) }),
  ),

  'story.addModule': method(
    'any',
    'Resolves and delivers an intent, and answers once it is handled. `as` sends it as an instance.',
    { ...add, cause: seq.optional() },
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
    "Stops an instance and takes it out of the story. A module's path is relative to its own.",
    { story: ownStory, path: instancePath },
    nothing,
  ),
  'story.stopModule': method(
    'any',
    'Stops an instance, which stays in the story.',
    { story: ownStory, path: instancePath },
    nothing,
  ),
  'story.create': method('console', 'Creates an empty story, unless it exists.', { story }, nothing),
  'story.list': method(
    'console',
    'Lists the stories, oldest first.',
    {},
    z.object({ stories: z.array(storySummary) }),
  ),
  'story.get': method(
    'console',
    'Describes a story and its instances: now, or as they were after event `at`.',
    { story, at: seq.optional() },
    storyView,
  ),
  'story.stop': method('console', 'Stops every instance.', { story }, nothing),
  'story.resume': method(
    'console',
    'Relaunches each instance that was not removed, with its latest intent.',
    { story },
    nothing,
  ),
  'story.delete': method(
    'console',
    'Stops a story, then deletes it with its timeline and logs.',
    { story },
    nothing,
  ),
  'story.events': method(
    'any',
    'Pages through events, oldest first. A page of large events may be short; `more` says that others follow.',
    { story: ownStory, after: seq.optional(), limit },
    z.object({ events: z.array(storyEvent), more: z.boolean() }),
  ),
  'story.timeline': method(
    'console',
    'Pages through timeline rows. Without `offset` it gives the last page, or the page around the event `around`. While `searching`, call again for more matches.',
    { story, offset: seq.optional(), around: seq.optional(), limit, filter: timelineFilter.optional() },
    z.object({ total: z.int(), offset: z.int(), rows: z.array(timelineRow), searching: z.boolean() }),
  ),
  'story.inspect': method(
    'console',
    'Gives one event with its result and what it changed.',
    { story, seq },
    inspection,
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
      dropped: z.array(z.object({ lane: z.string(), lines: z.int() })),
    }),
  ),

  'file.list': method(
    'console',
    'Lists the files that the editor opens, and those with unsaved text.',
    {},
    z.object({ files: z.array(z.string()), drafts: z.array(z.string()) }),
  ),
  'file.read': method(
    'console',
    'Reads a file, and the unsaved text kept for it.',
    { file },
    z.object({
      disk: diskFile.nullable(),
      draft: z.object({ text: z.string(), base: z.string().nullable() }).nullable(),
    }),
  ),
  'file.check': method(
    'console',
    'Checks text as if it were saved in that file.',
    { file, text: z.string() },
    fileCheck,
  ),
  'file.save': method(
    'console',
    'Saves atomically, unless the content on disk no longer has the hash `base`.',
    { file, text: z.string(), base: z.string().nullable(), toUtf8: z.boolean().optional() },
    z.object({ saved: z.boolean(), disk: diskFile.nullable() }),
  ),
  'file.keepDraft': method(
    'console',
    'Keeps unsaved text across restarts. Null text drops it.',
    { file, text: z.string().nullable(), base: z.string().nullable() },
    nothing,
  ),
  'file.schemas': method(
    'console',
    "Gives a JSON Schema for each kind of file, with the workspace's actions and types.",
    {},
    z.record(z.string(), json),
  ),
  'manifest.convert': method(
    'console',
    'Works out the version 2 facet for a manifest. Given the `hash` of that preview as `apply`, it also writes it.',
    { file, apply: z.string().optional() },
    z.object({
      file: z.string(),
      before: z.string(),
      text: z.string(),
      notes: z.array(z.string()),
      hash: z.string(),
    }),
  ),
  'module.create': method(
    'console',
    'Creates a package with a manifest and a module that runs.',
    { name: text, action: text.optional() },
    z.object({ manifest: z.string(), source: z.string(), action: z.string() }),
  ),
} as const;

/** What the host sends: `handleIntent` is a request, the rest are notifications. */
export const hostMessages = {
  handleIntent: z.object({ intent, seq: seq.optional() }),
  stop: z.object({}),
  changed: z.object({
    /** The index, the problems or the settings. */
    workspace: z.boolean(),
    files: z.array(z.string()),
    stories: z.array(z.string()),
    logs: z.array(z.string()),
  }),
} as const;

export type MethodName = keyof typeof methods;
export type Params<M extends MethodName> = z.infer<(typeof methods)[M]['params']>;
export type Result<M extends MethodName> = z.infer<(typeof methods)[M]['result']>;
export type HostMessage<M extends keyof typeof hostMessages> = z.infer<(typeof hostMessages)[M]>;
export type Changes = HostMessage<'changed'>;
export type DiskFile = z.infer<typeof diskFile>;

/** A typed way to call the table, whatever carries the call. */
export type Call = <M extends MethodName>(method: M, params: Params<M>) => Promise<Result<M>>;
