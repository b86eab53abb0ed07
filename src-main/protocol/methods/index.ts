// The one API. The window, the browser console, the CLI, modules and tests all call this table.
import { z } from 'zod';
import { attachment, breakpoint, stub } from '../debugging.js';
import { storyEvent } from '../events.js';
import {
  addResult,
  instancePath,
  intent,
  json,
  name,
  offeredTypes,
  parameter,
  recordOf,
  resolution,
  seq,
  text,
} from '../intent.js';
import { MAX_NOTE_LENGTH, MAX_PAGE } from '../limits.js';
import { fileCheck, indexEntry, problem } from '../modules.js';
import { completion, runReport, verdict } from '../scenarios.js';
import { entity, linkContent, linkView, surface, surfaceRelation, view } from '../stage.js';
import {
  forecast,
  inspection,
  logLine,
  storySummary,
  storyView,
  timelineFilter,
  timelineRow,
} from '../stories.js';
import { PROTOCOL_VERSION } from '../values.js';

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
const add = {
  story: ownStory,
  name,
  intent,
  as: instancePath.optional(),
  surface: surfaceRelation.optional(),
};
const cause = seq.optional();
/** A module's paths start at itself: `[]` is itself, and `["map"]` its child. */
const instance = { story: ownStory, path: instancePath };
const link = { ...instance, name, own: z.boolean().optional(), pointer: z.string().optional() };
const watch = z.int();
const moment = { story, at: seq.optional() };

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
      attach: attachment.optional(),
    }),
    result: z.discriminatedUnion('role', [
      z.object({ role: z.literal('console'), protocol: z.int(), workspace: z.string() }),
      z.object({
        role: z.literal('attached'),
        protocol: z.int(),
        urls: z.array(z.string()),
        warnings: z.array(z.string()),
      }),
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
      breakpoints: z.array(breakpoint),
      stubUnrunnable: z.boolean(),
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
  'intent.suggest': method(
    'any',
    'Says what can be done with some values. Entities are looked up in `story`.',
    { story: ownStory, parameters: recordOf(parameter) },
    z.object({
      suggestions: z.array(z.object({ url: z.string(), action: z.string(), headline: z.string(), intent })),
    }),
  ),
  'intent.history': method(
    'console',
    'Lists recent intents of all stories, newest first.',
    {},
    z.object({ intents: z.array(z.object({ name: z.string(), as: instancePath, intent })) }),
  ),

  'story.addModule': method(
    'any',
    'Resolves and delivers an intent, and answers once it is handled. `as` sends it as an instance.',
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
    { ...instance, cause },
    nothing,
  ),
  'story.stopModule': method('any', 'Stops an instance, which stays in the story.', instance, nothing),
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
    moment,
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
  'story.note': method(
    'console',
    "Adds text to the story's logs, and so to its trace: why a test failed, say.",
    { story, text: z.string().max(MAX_NOTE_LENGTH) },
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
      dropped: z.array(z.object({ lane: z.string(), lines: z.int() })),
    }),
  ),

  'story.focus': method(
    'any',
    "Brings an instance's surface forward on the Stage.",
    { ...instance, cause },
    nothing,
  ),
  'story.watchModule': method(
    'any',
    "Sends `watched` with an instance's `{state}`, at once and as it changes.",
    { ...instance, watch },
    nothing,
  ),
  'story.stage': method(
    'console',
    'Lays the story out: now, or as it was after event `at`.',
    moment,
    z.object({ surfaces: z.array(surface) }),
  ),
  'story.links': method(
    'console',
    'Lists links and the newest entities: now, or as they were after event `at`.',
    { ...moment, lane: z.string().optional() },
    z.object({ links: z.array(linkView), entities: z.array(entity) }),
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
  'view.show': method('module', "Sets what the module's surface shows.", { view }, nothing),
  'view.tap': method(
    'console',
    "Taps a button or list item, or enters text, and answers with the module's answer.",
    { story, path: instancePath, id: text, value: z.string().optional() },
    z.object({ result: json }),
  ),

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
    'Relaunches an instance with its latest intent.',
    { story, path: instancePath },
    nothing,
  ),
  'story.crashModule': method(
    'console',
    "Kills an instance's process without warning, to see how its story copes.",
    { story, path: instancePath },
    nothing,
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

  'scenario.list': method(
    'console',
    "Lists the workspace's scenarios.",
    {},
    z.object({ scenarios: z.array(runReport.pick({ file: true, name: true, state: true })) }),
  ),
  'scenario.get': method(
    'console',
    "Gives a scenario's steps, with how each went in its latest run.",
    { file },
    runReport,
  ),
  'scenario.run': method(
    'console',
    'Starts or continues a run, to its end or `through` a step, counted from 0. It answers at once.',
    { file, through: z.int().min(-1).optional(), restart: z.boolean().optional() },
    nothing,
  ),
  'scenario.answer': method(
    'console',
    'Judges the manual check that a run is waiting at.',
    { file, verdict, note: z.string().max(10_000).optional() },
    nothing,
  ),
  'scenario.stop': method('console', 'Abandons a run, and stops its story.', { file }, nothing),
  'scenario.report': method(
    'console',
    'Gives a run as a self-contained HTML page.',
    { file },
    z.object({ html: z.string() }),
  ),
  'scenario.record': method(
    'console',
    'Saves a story, or its events `from` one `to` another, as a new scenario.',
    { story, name, file: file.optional(), from: seq.optional(), to: seq.optional() },
    z.object({ file: z.string(), notes: z.array(z.string()) }),
  ),
  'scenario.create': method(
    'console',
    'Creates a scenario with one step, to be written by hand.',
    { name },
    z.object({ file: z.string() }),
  ),
  'scenario.complete': method(
    'console',
    "Says what can be written at a place in a scenario's text.",
    { text: z.string(), offset: seq },
    z.object({ items: z.array(completion), about: z.string() }),
  ),
  'trace.export': method(
    'console',
    "Gives a piece of a story's trace. Pass `cursor` back for the next, until it is null.",
    { story, cursor: z.array(seq).optional() },
    z.object({ text: z.string(), cursor: z.array(seq).nullable() }),
  ),
  'trace.import': method(
    'console',
    'Opens a trace as a read-only story. Send a large one in pieces, all but the last with `more`.',
    { text: z.string(), more: z.boolean().optional() },
    z.object({ story: z.string().nullable() }),
  ),
  'story.mermaid': method(
    'console',
    'Gives the end of a timeline as a Mermaid sequence diagram.',
    { story },
    z.object({ text: z.string() }),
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
    { name: text, action: text.optional(), python: z.boolean().optional() },
    z.object({ manifest: z.string(), source: z.string(), action: z.string() }),
  ),
} as const;

/** What the host sends: `handleIntent` and `handleTap` are requests, the rest are notifications. */
export const hostMessages = {
  handleIntent: z.object({ intent, seq: seq.optional() }),
  handleTap: z.object({ id: z.string(), value: z.string().optional(), seq: seq.optional() }),
  watched: z.object({ watch, value: json, seq: seq.optional() }),
  stop: z.object({}),
  /** To an attached process: it now stands for an instance, or no longer does. */
  seated: z.object({ story: z.string(), path: instancePath, url: z.string() }),
  unseated: z.object({}),
  /** To an attached process: a newer one has taken its place. */
  superseded: z.object({}),
  changed: z.object({
    /** The index, the problems or the settings. */
    workspace: z.boolean(),
    files: z.array(z.string()),
    stories: z.array(z.string()),
    logs: z.array(z.string()),
    scenarios: z.array(z.string()),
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
