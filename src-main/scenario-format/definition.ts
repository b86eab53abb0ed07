// The scenario format. The reader, the JSON Schema and the editor's completion all come from here.
import { z } from 'zod';
import { stub } from '../protocol/schemas/debugging.js';
import {
  intentFields,
  json,
  name,
  offeredTypes,
  outcome,
  parameter,
  recordOf,
  status,
  text,
} from '../protocol/schemas/intent.js';
import { dialogAnswer, PAGE_LINE_KINDS, sizeOfPage } from '../protocol/schemas/pages.js';
import { profileStart } from '../protocol/schemas/profiles.js';
import { surfaceRelation } from '../protocol/schemas/stage.js';

export const SCENARIO_VERSION = 3;
export const DEFAULT_TIMEOUT_MS = 10_000;
const MAX_ROWS = 1000;

const instance = (description: string): z.ZodString =>
  text.describe(`${description}, by its path, such as list/directions.`);
const moduleName = text.meta({ vocabulary: 'module' });
const action = text
  .meta({ description: 'What should be done, such as com.fuchsia.navigate.', vocabulary: 'action' })
  .optional();
const texts = z.union([text, z.array(text).min(1, 'must not be empty')], 'expected text, or a list of texts');
const timeoutMs = z.int().min(1).max(3_600_000).optional();
const linkValues = recordOf(json).refine((links) => Object.keys(links).length > 0, 'must name a link');

const tag = z.string().regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.:-]*$/u, 'must be one word, with no "@"');
const nth = z.int().min(1).optional().describe('Which of several that are called the same, counted from 1.');

const optional = z
  .boolean()
  .optional()
  .describe('With true, the action is left out if the view has no such control.');

const ofView = instance('The instance whose view it is');
const within = texts
  .optional()
  .describe('In a page: a text of the row or section that holds the control, or the id of the page.');
const at = z
  .strictObject({ x: z.number(), y: z.number() })
  .optional()
  .describe(
    'In a page: the point in the control, or with "on: (page)" in the page, in pixels from its top left corner.',
  );
const answer = z
  .union([dialogAnswer, z.array(dialogAnswer)], 'expected true, false or a text, or a list of those')
  .optional()
  .describe(
    "For the page's confirm or prompt: true for OK, false for Cancel, or a text. The default is Cancel.",
  );

export const LINE_KINDS = [
  'heading',
  'text',
  'field',
  'item',
  'selected',
  'subtitle',
  'button',
  'input',
  'value',
  'page',
  ...PAGE_LINE_KINDS,
] as const;

const viewLine = z
  .strictObject(Object.fromEntries(LINE_KINDS.map((kind) => [kind, z.string().optional()])))
  .refine((line) => Object.keys(line).length === 1, 'must be one thing, such as "heading: Dinner"');

/** The expectations that may also stand under `not`. */
const deniable = {
  result: json.optional().describe('What the handler returned. Keys that are left out are not compared.'),
  intents: z
    .array(
      z.strictObject({ action, handler: intentFields.handler, parameters: recordOf(parameter).optional() }),
    )
    .optional()
    .describe('All the intents that the instance received since the last action began, in order.'),
  taps: z
    .array(z.strictObject({ id: z.string(), value: json.optional() }))
    .optional()
    .describe(
      "The taps that the instance's pages sent since the last action began, in order. Those with other ids do not count.",
    ),
  links: linkValues
    .optional()
    .describe("The values of the instance's parameter links, by name; null for an empty one."),
  ownLinks: linkValues.optional().describe("The values of the module's own links, by name."),
  text: texts.optional().describe("Text that the instance's view shows."),
  line: texts.optional().describe('A whole line of the view, exactly.'),
  pattern: texts.optional().describe('A regular expression that a line of the view matches.'),
  pages: recordOf(json)
    .refine((pages) => Object.keys(pages).length > 0, 'must name a page')
    .optional()
    .describe("The data of the view's pages, by id. Keys that are left out are not compared."),
  log: texts.optional().describe('Text that the instance has printed since the last action began.'),
};

const expectation = z
  .strictObject({
    instance: instance("The instance that this is about; by default the step's own").optional(),
    outcome: outcome.optional().describe('What the add did.'),
    module: moduleName.describe('The module that the instance is, by URL or short name.').optional(),
    process: z
      .enum(['same', 'new'])
      .optional()
      .describe('Whether the instance is the process that it was before the step.'),
    state: z
      .enum(['running', 'stopped', 'failed', 'removed', 'absent'])
      .optional()
      .describe('The state of the instance.'),
    fails: status.optional().describe('The status that it is expected to fail with.'),
    sound: z
      .literal(true)
      .optional()
      .describe('Once the story has settled, no module in it has crashed, thrown or broken a contract.'),
    answered: z.literal(true).optional().describe('Every intent and tap in the story has been answered.'),
    ...deniable,
    briefly: texts
      .optional()
      .describe('A whole line that a page shows now, or showed until a timer took it away, such as a toast.'),
    view: z
      .array(viewLine)
      .optional()
      .describe('The whole view, line by line. Any changed, added or missing line fails.'),
    not: z
      .strictObject(deniable)
      .refine((given) => Object.keys(given).length > 0, 'expects nothing')
      .optional()
      .describe('What must not be so, such as a text that must not show.'),
  })
  .refine((given) => Object.keys(given).some((key) => key !== 'instance'), 'expects nothing');

const ACTIONS = {
  add: z
    .strictObject({
      name: name.describe(
        'The instance name. One that is running is reused. To ask an agent, give its lane, such as agent:account.',
      ),
      as: instance('The instance to send as, instead of the console').optional(),
      ...intentFields,
      action,
      handler: moduleName.describe('The module to use: its URL or short name.').optional(),
      surface: surfaceRelation.optional().describe('How it is placed on the Stage.'),
    })
    .refine(
      (given) => given.action !== undefined || given.handler !== undefined,
      'needs an "action" or a "handler"',
    )
    .describe('Add a module to the story.'),
  tap: z
    .strictObject({
      in: ofView,
      on: text.describe(
        "The label or id of a button, the title or id of a list item, the name of a page's control, or the id that a page taps.",
      ),
      within,
      list: text.optional().describe('The id of the list, where several have such an item.'),
      nth,
      optional,
      page: text
        .optional()
        .describe('The id of the page that taps. With a "value", the only page need not be named.'),
      value: json.optional().describe('What the page sends.'),
      double: z.boolean().optional().describe('In a page: click twice.'),
      button: z.literal('right').optional().describe('In a page: the button of the mouse.'),
      hold: text.optional().describe('In a page: the keys to hold, such as Shift or Control+Alt.'),
      at,
      answer,
    })
    .refine(
      ({ list, page, value }) => list === undefined || (page === undefined && value === undefined),
      'is in a "list" or of a page, not both',
    )
    .describe(
      'Tap a button, a list item or a control in a page, once the view has it. Or tap as a page does.',
    ),
  type: z
    .strictObject({
      in: ofView,
      into: text.describe('The label or id of the input.'),
      within,
      nth,
      optional,
      text: z.string().describe('What to enter.'),
      keyByKey: z
        .boolean()
        .optional()
        .describe('In a page: type one character at a time, and not all at once.'),
      answer,
    })
    .describe('Enter text in an input, once the view has it. In a page, it is not submitted.'),
  press: z
    .strictObject({
      in: ofView,
      key: text.describe('A character, or a name such as Enter, Escape, ArrowDown or Control+k.'),
      on: text.optional().describe('The control to focus first.'),
      within,
      nth,
      answer,
    })
    .describe('Press a key in a page.'),
  hover: z
    .strictObject({ in: ofView, on: text.describe('The name of a control, or a text.'), within, nth, at })
    .describe('Rest the pointer on something in a page.'),
  scroll: z
    .strictObject({
      in: ofView,
      on: text.optional().describe('The name of the area that scrolls. The default is the page.'),
      within,
      nth,
      to: z.number().describe('In pixels from the top.'),
      across: z.number().optional().describe('In pixels from the left.'),
    })
    .describe('Scroll in a page.'),
  setLink: z
    .strictObject({
      of: instance('The instance whose link it is'),
      name: name.describe('The name of the link.'),
      own: z.boolean().optional().describe("It is one of the module's own links."),
      pointer: z.string().optional().describe('A JSON pointer into the link, such as /guests/0.'),
      type: offeredTypes.optional().describe('The type that the value claims.'),
      value: json.optional().describe('What to write. With no value or entity, it is erased.'),
      entity: text.optional().describe('An entity to put in the link.'),
      entityData: json.optional().describe('New data for the entity that the link holds.'),
    })
    .describe('Write a link, as the inspector does.'),
  entity: z
    .strictObject({
      name: text.describe('The variable that gets its reference.'),
      type: offeredTypes.describe('Its type, or several.'),
      data: json.describe('Any JSON.'),
    })
    .describe('Create an entity.'),
  remove: instance('Remove an instance'),
  stop: instance('Stop an instance'),
  restart: instance('Relaunch an instance with its latest intent'),
  crash: instance("Kill an instance's process"),
  story: z.enum(['stop', 'resume']).describe('Stop or resume the whole story.'),
  check: text.describe('A check in words, for a person to judge. Headless runs report it as skipped.'),
  include: text.describe('Do the steps of another file, by its path from this one.'),
};

export type Verb = keyof typeof ACTIONS;
export const VERBS = Object.keys(ACTIONS) as Verb[];

/** The keys that name a step's instance and its control, and whether a module's handler answers the step. */
export const VERB_FACTS: Record<Verb, { instance?: string; control?: string; isAnswered?: true }> = {
  add: { instance: 'add.as', isAnswered: true },
  tap: { instance: 'tap.in', control: 'tap.on', isAnswered: true },
  type: { instance: 'type.in', control: 'type.into', isAnswered: true },
  press: { instance: 'press.in', control: 'press.on', isAnswered: true },
  hover: { instance: 'hover.in', control: 'hover.on' },
  scroll: { instance: 'scroll.in', control: 'scroll.on' },
  setLink: { instance: 'setLink.of' },
  entity: {},
  remove: { instance: 'remove' },
  stop: { instance: 'stop' },
  restart: { instance: 'restart' },
  crash: { instance: 'crash' },
  story: {},
  check: {},
  include: {},
};

const step = z.strictObject({
  title: text.optional().describe('What to call the step in reports.'),
  ...z.object(ACTIONS).partial().shape,
  with: recordOf(json).optional().describe('Values for the variables of the included file.'),
  wait: z.boolean().optional().describe("With false, go on without waiting for the handler's answer."),
  sizes: z
    .array(sizeOfPage)
    .optional()
    .describe(
      "The sizes of instances' pages, from when this step's action is done. The default is 800 by 600.",
    ),
  expect: z
    .union(
      [expectation, z.array(expectation).min(1, 'expects nothing')],
      'expected an expectation, or a list of them',
    )
    .optional()
    .describe('What should be true. It is checked again and again until it is, or the time is up.'),
  timeoutMs: timeoutMs.describe("How long this step may take, instead of the scenario's."),
});

export const scenarioSchema = z.strictObject({
  version: z
    .int()
    .min(1)
    .meta({ description: "This file's format.", examples: [SCENARIO_VERSION] }),
  name: text.optional().describe("The scenario's title. The default is the name of its file."),
  description: z.string().optional().describe('What it shows, and anything a tester should know.'),
  tags: z.array(tag).optional().describe('Words to select it by, such as smoke.'),
  timeoutMs: timeoutMs.describe(`How long each step may take. The default is ${DEFAULT_TIMEOUT_MS}.`),
  drawPages: z
    .boolean()
    .optional()
    .describe("With true, a browser draws the modules' pages, and steps see and use them as a person does."),
  variables: recordOf(json).optional().describe('Values to use in steps and stubs, as ${name}.'),
  rows: z
    .array(recordOf(json))
    .min(1, 'must have a row')
    .max(MAX_ROWS, `is limited to ${MAX_ROWS} rows`)
    .optional()
    .describe('Sets of variables. The scenario runs once for each, with a result of its own.'),
  profile: profileStart
    .optional()
    .describe('What its fresh profile starts from. The folder is named from this file.'),
  stubs: recordOf(stub).optional().describe('Modules to stand in for, by URL or short name.'),
  steps: z.array(step).min(1, 'must have a step').describe('What to do, in order.'),
});

export type Expectation = z.infer<typeof expectation>;
/** Each has a file in scenario/expectations/kinds. */
export type ExpectationKey = Exclude<keyof Expectation, 'instance' | 'not'>;
export type LineKind = (typeof LINE_KINDS)[number];
/** It has one key, which is a `LineKind`. */
export type WrittenLine = z.infer<typeof viewLine>;
export type Step = z.infer<typeof step>;
export type WrittenScenario = z.infer<typeof scenarioSchema>;
