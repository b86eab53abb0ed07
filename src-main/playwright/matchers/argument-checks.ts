// Refuses a matcher's arguments if the matcher could never fail with them.
import { inspect } from 'node:util';
import { isMatcher, type TextPattern } from '../../automation/match.js';
import type { ViewLine } from '../../automation/same-content.js';
import { agentNameOf } from '../../common/agent-lanes.js';
import { toList } from '../../common/collections.js';
import { didYouMean, lookalikeOf } from '../../common/text/nearest.js';
import { quote } from '../../common/text/words.js';
import { messageOf } from '../../protocol/errors.js';
import { intentFields } from '../../protocol/schemas/intent.js';
import { isObject } from '../../protocol/values.js';
import { describeAbsence } from '../../scenario/expectations/expectations.js';
import { isNamed } from '../../scenario/expectations/observations.js';
import { LINE_KINDS, type LineKind } from '../../scenario-format/definition.js';
import { ANY } from '../../scenario-format/variables.js';
import { InstanceHandle } from '../instance-handle.js';
import { realPaths } from '../name-hints.js';
import { runningTest } from '../test-steps.js';

/** Under `.not`, a misspelt path would always pass, so the instance has to exist. */
export async function mustExist({ observer, path }: InstanceHandle): Promise<void> {
  const real = await realPaths(observer, path);
  if (real === undefined) return;
  const absence = await describeAbsence(observer, path).then(
    (words) => `${words} To expect that, use .not.toBeRunning().`,
    messageOf,
  );
  throw new Error(`${absence}\n${real}`);
}

/** Under `.not`, a misspelt module would always pass too. */
export async function mustBeIndexed({ observer }: InstanceHandle, module: string): Promise<void> {
  const { entries } = await observer.call('index.list', {});
  if (entries.some(({ url }) => isNamed(url, module))) return;
  const names = entries.map(({ name }) => name);
  throw new Error(`No module is named ${quote(module)}.${didYouMean(module, names)}`);
}

/** A misspelt agent is never running, and always absent. */
export async function mustBeKnownIfAgent({ observer, path }: InstanceHandle): Promise<void> {
  const name = agentNameOf(path);
  if (name === undefined || (await realPaths(observer, path)) === undefined) return;
  const { entries } = await observer.call('index.list', {});
  const names = entries.filter(({ module }) => module?.agent).map((entry) => entry.name);
  if (!names.includes(name)) throw new Error(`No agent is named ${quote(name)}.${didYouMean(name, names)}`);
}

/** An action or a parameter need not be declared, so one that is a typo away from a declared one is only warned of. */
export async function warnOfTypos(instance: InstanceHandle, intent: unknown): Promise<void> {
  if (!isObject(intent) || isMatcher(intent)) return;
  const { action, handler, parameters } = intent;
  const { entries } = await instance.observer.call('index.list', {});
  const filters = entries.flatMap(({ module }) => module?.intentFilters ?? []);
  const warnIfClose = (kind: string, name: unknown, declared: string[]): void => {
    const meant = typeof name === 'string' ? lookalikeOf(name, declared) : undefined;
    if (meant === undefined) return;
    const description = `The workspace has no ${kind} ${quote(String(name))}, so this may check nothing. Did you mean ${quote(meant)}?`;
    runningTest()?.annotations.push({ type: 'likely slip', description });
    console.warn(`Storyscope: .not.toHaveReceivedIntent: ${description}`);
  };
  const actions = filters.map((filter) => filter.action);
  const parameterNames = filters.flatMap((filter) => filter.parameters.map(({ name }) => name));
  const moduleNames = entries.map(({ name }) => name);
  warnIfClose('action', action, actions);
  for (const name of isObject(parameters) && !isMatcher(parameters) ? Object.keys(parameters) : [])
    warnIfClose('parameter', name, parameterNames);
  warnIfClose('handler', handler, moduleNames);
}

export function requireInstance(instance: unknown): InstanceHandle {
  if (instance instanceof InstanceHandle) return instance;
  throw new TypeError('This matcher takes an instance, such as story.instance("list").');
}

export function isTextPattern(given: unknown): given is TextPattern {
  return typeof given === 'string' || given instanceof RegExp || isMatcher(given);
}

/** Anything else would expect nothing, and so pass. */
export function requireText<T>(given: T): T {
  const patterns = toList<unknown>(given);
  if (patterns.length > 0 && patterns.every(isTextPattern)) return given;
  throw new TypeError(`This matcher takes text, a RegExp or an asymmetric matcher, not ${inspect(given)}.`);
}

function requireKeys(given: unknown, what: string, keys: string[]): void {
  if (!isObject(given) || given instanceof RegExp)
    throw new TypeError(`${what} must be an object with any of ${keys.join(', ')}, not ${inspect(given)}.`);
  const unknown = isMatcher(given) ? undefined : Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${what} has no ${quote(unknown)}.${didYouMean(unknown, keys)}`);
}

/** No intent has a misspelt key, or a bare value as a parameter, so under `.not` those would always pass. */
export function requireIntent(given: unknown): unknown {
  requireKeys(given, 'An intent', Object.keys(intentFields));
  const { parameters } = given as { parameters?: unknown };
  for (const [name, parameter] of Object.entries(isMatcher(parameters) ? {} : (parameters ?? {})))
    if (parameter !== undefined && parameter !== ANY)
      requireKeys(parameter, `The parameter ${quote(name)}`, ['value', 'type', 'entity']);
  return given;
}

export function requireIntents(given: unknown): unknown[] {
  if (Array.isArray(given)) return given.map(requireIntent);
  throw new TypeError(`This matcher takes a list of intents, not ${inspect(given)}.`);
}

export function requireTaps(given: unknown): unknown[] {
  if (!Array.isArray(given)) throw new TypeError(`This matcher takes a list of taps, not ${inspect(given)}.`);
  for (const tap of given as { id?: unknown }[]) {
    requireKeys(tap, 'A tap', ['id', 'value']);
    requireText(tap.id);
  }
  return given;
}

export function requireLines(given: unknown): ViewLine<TextPattern>[] {
  if (!Array.isArray(given))
    throw new TypeError(`This matcher takes a list of lines, not ${inspect(given)}.`);
  return given.map((line: unknown) => {
    requireKeys(line, 'A line', [...LINE_KINDS]);
    const [[kind, text] = [], other] = Object.entries(line as Record<string, unknown>);
    if (!other && isTextPattern(text)) return { kind: kind as LineKind, text };
    throw new TypeError(`A line is one text, such as { heading: 'Dinner' }, not ${inspect(line)}.`);
  });
}

export function requireOneOf<Word extends string>(given: Word, words: readonly Word[]): Word {
  if (words.includes(given)) return given;
  throw new TypeError(`This matcher takes one of ${words.join(', ')}, not ${inspect(given)}.`);
}

/** An unknown option may be a misplaced part of the expected value. */
export function requireOptions(given: unknown): void {
  if (given !== undefined) requireKeys(given, "A matcher's last argument", ['timeout', 'own']);
}

/** A list holds when each of its texts does, so its negation would pass for the lack of any one. */
export function requireOneText(given: unknown): void {
  if (Array.isArray(given) && given.length > 1) throw new TypeError('After .not, give one text at a time.');
}
