import { stripComments } from 'jsonc-parser';
import { z } from 'zod';
import { changedNumbersIn, describeChangedNumber } from '../../common/json/json-text.js';
import { quote } from '../../common/text/words.js';
import { conform, field } from '../../diagnostics/conform.js';
import { readJson, type JsonReading } from '../../diagnostics/read-json.js';
import { Reporter } from '../../diagnostics/reporter.js';
import { schemaReference } from '../../manifest/definitions.js';
import type { ModuleNames } from '../../manifest/module-names.js';
import { DEFAULT_LIMITS, type Limits } from '../../protocol/limits.js';
import { stub } from '../../protocol/schemas/debugging.js';
import { intent, name, recordOf, text, variableName } from '../../protocol/schemas/intent.js';
import type { Diagnostic } from '../../protocol/schemas/modules.js';

export const SETTINGS_VERSION = 1;

const limit = (description: string): z.ZodOptional<z.ZodInt> =>
  z
    .int()
    .min(1, 'must be at least 1')
    .max(2 ** 31 - 1, 'is too large')
    .optional()
    .describe(description);

const node = text
  .optional()
  .describe(
    'The Node for JavaScript and TypeScript binaries: "auto" (the default), "built-in", or a program, by its name or its path from the workspace.',
  );

const moduleSettings = z.strictObject({
  binary: text
    .optional()
    .describe('The file to run, from the package root, in place of the manifest\'s "binary".'),
  command: z
    .array(z.string(), 'must be a list of arguments, such as ["node", "main.js"], never a shell string')
    .min(1, 'must name a program')
    .optional()
    .describe('The program and its arguments, to run in place of the manifest\'s "binary".'),
  node,
  env: recordOf(z.string()).optional().describe('Variables to add to the environment.'),
  cwd: text
    .optional()
    .describe('The folder to run in, relative to the workspace. The default is the package root.'),
  reload: z
    .boolean()
    .optional()
    .describe('Restart its instances, with their latest intents, when its source changes.'),
  watch: z
    .array(text)
    .optional()
    .describe('More files and folders that count as its source, relative to the workspace.'),
  eager: z
    .boolean()
    .optional()
    .describe("For an agent: start it with its profile's first story, before it is asked or watched."),
  debug: z.boolean().optional().describe("Launch it paused under Node's inspector."),
  pageServer: z
    .string()
    .regex(
      /^http:\/\/(?:127\.0\.0\.1|localhost|\[::1\]):(?:[1-5]?\d{1,4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5])(?:\/[^\s?#]*)?$/,
      'must be on this machine and name a port, such as "http://localhost:5173"',
    )
    .optional()
    .describe(
      "A development server that has its pages' folder at this address, to use in place of the files while it runs.",
    ),
  waive: z
    .array(text)
    .optional()
    .describe(
      "Refusals that are meant, and its pages' errors that do no harm, each by a part of its message. They are no fault.",
    ),
  stub: stub.optional().describe('Answer in its place, instead of running it.'),
});

export const settingsSchema = z.strictObject({
  $schema: schemaReference,
  version: z
    .int()
    .min(1)
    .optional()
    .meta({ description: "This file's format. The default is 1.", examples: [SETTINGS_VERSION] }),
  matching: z
    .enum(['strict', 'lenient'])
    .optional()
    .describe('"lenient" lets an intent leave declared parameters out, with a warning.'),
  schemaMismatch: z
    .enum(['error', 'warning'])
    .optional()
    .describe('"warning" lets a value through that breaks the schema of its type. The default is "error".'),
  defaults: recordOf(text).optional().describe('For each action, the module that wins when several match.'),
  node,
  modules: recordOf(moduleSettings).optional().describe('Settings for single modules, by URL or short name.'),
  agents: z
    .array(text)
    .optional()
    .describe(
      'The modules that are agents, by URL or short name. An agent is one process for all the stories of a profile.',
    ),
  secrets: z
    .array(variableName)
    .optional()
    .describe(
      'Environment variables whose values are kept out of scenarios, traces and reports. A .env file can supply them.',
    ),
  ignore: z
    .array(text)
    .optional()
    .describe(
      'Files and folders in which to look for no manifests or scenarios, as patterns like those of .gitignore.',
    ),
  packages: recordOf(text.regex(/^[^/\\#\p{Cc}]+$/u, 'must not hold "/", "\\" or "#"'))
    .optional()
    .describe(
      "A name for each package that is not to go by its folder's, by that folder's path in the workspace.",
    ),
  stubUnrunnable: z
    .boolean()
    .optional()
    .describe(
      'Stub every module that has nothing to run, so that a tree of manifests can be walked through.',
    ),
  port: z
    .int()
    .min(0)
    .max(65535)
    .optional()
    .describe(
      'The port of the bus; 0 picks a free one. The default is 7421, or a free one if that is taken.',
    ),
  limits: z
    .strictObject({
      processes: limit('Live module processes. The default is 256.'),
      unansweredIntents: limit('Unanswered intents for one instance. The default is 10000.'),
      launchTimeoutMs: limit('Milliseconds from spawn to hello. The default is 15000.'),
      logBytes: limit('Bytes of output kept for one instance. The default is 10485760.'),
    })
    .optional()
    .describe('Past a limit comes a refusal that names it.'),
  tour: z
    .strictObject({
      title: text.describe('The label of the button.'),
      story: name.describe('The story to play it in.'),
      steps: z
        .array(z.strictObject({ name: name.describe('The instance name.'), intent }))
        .describe('The modules to add, in order.'),
    })
    .optional()
    .describe('A few intents behind one button, to show a newcomer what the workspace does.'),
});

type Written = z.infer<typeof settingsSchema>;
export type ModuleSettings = z.infer<typeof moduleSettings>;

export interface Settings extends Pick<Written, 'node' | 'port' | 'tour' | 'schemaMismatch'> {
  matching: 'strict' | 'lenient';
  stubUnrunnable: boolean;
  defaults: Record<string, string>;
  modules: Record<string, ModuleSettings>;
  agents: string[];
  secrets: string[];
  ignore: string[];
  packages: Record<string, string>;
  limits: Limits;
}

export function withDefaults(written: Written): Settings {
  return {
    matching: written.matching ?? 'strict',
    stubUnrunnable: written.stubUnrunnable ?? false,
    defaults: written.defaults ?? {},
    modules: written.modules ?? {},
    agents: written.agents ?? [],
    secrets: written.secrets ?? [],
    ignore: written.ignore ?? [],
    packages: written.packages ?? {},
    limits: { ...DEFAULT_LIMITS, ...written.limits },
    node: written.node,
    port: written.port,
    tour: written.tour,
    schemaMismatch: written.schemaMismatch,
  };
}

export interface SettingsReading extends JsonReading {
  /** Null when the file has errors. */
  settings: Settings | null;
}

export function readSettings(source: string, fault?: Diagnostic): SettingsReading {
  const { content, ...reading } = readJson(source, fault, checkSettings);
  return { ...reading, settings: content ? withDefaults(content) : null };
}

function checkSettings(reporter: Reporter): Written | undefined {
  const { document } = reporter;
  for (const number of changedNumbersIn(stripComments(document.text, ' ')))
    reporter.atValue('inexact-number', number.path, describeChangedNumber(number), () => [
      reporter.rewrite('offered', number.path, `"${number.written}"`, 'Put it in quotes'),
    ]);
  const version = field(document.value, 'version');
  if (typeof version !== 'number' || version <= SETTINGS_VERSION)
    return conform(settingsSchema, document.value, [], reporter);
  const message = `These settings are version ${version}; this Storyscope reads up to ${SETTINGS_VERSION}.`;
  reporter.atValue('newer-format', ['version'], message);
  return undefined;
}

/** Warns of each module name in the settings that is unknown or ambiguous, and each folder that is no package. */
export function checkNames(
  { document, settings }: SettingsReading,
  names: ModuleNames,
  isPackage: (folder: string) => boolean,
): Diagnostic[] {
  const reporter = new Reporter(document);
  for (const [action, handler] of Object.entries(settings?.defaults ?? {})) {
    if (!names.urlOf(handler))
      reporter.atValue('unknown-module', ['defaults', action], names.explain(handler));
  }
  for (const key of Object.keys(settings?.modules ?? {})) {
    if (!names.urlOf(key)) reporter.atKey('unknown-module', ['modules', key], names.explain(key));
  }
  for (const [index, agent] of settings?.agents.entries() ?? []) {
    if (!names.urlOf(agent)) reporter.atValue('unknown-module', ['agents', index], names.explain(agent));
  }
  for (const folder of Object.keys(settings?.packages ?? {})) {
    if (!isPackage(folder))
      reporter.atKey('unknown-package', ['packages', folder], `${quote(folder)} holds no manifest.`);
  }
  return reporter.diagnostics.list();
}
