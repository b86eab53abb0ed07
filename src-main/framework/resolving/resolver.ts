import { nearest } from '../../common/text/nearest.js';
import { listOf, plural, quote } from '../../common/text/words.js';
import { failureOf, type Status } from '../../protocol/errors.js';
import type { Resolution } from '../../protocol/schemas/intent.js';
import type { IntentFilter, Module } from '../../protocol/schemas/modules.js';
import { own, type Intent } from '../../protocol/values.js';
import { withSchemas } from './checked-resolution.js';
import { bestMatch, type Match, type Matching } from './matching.js';
import type { ModuleIndex } from './module-index.js';
import { offeredByAll, type FindEntity } from './parameter-types.js';

export interface ResolverSettings {
  matching: Matching;
  /** A handler for each action that has a default. */
  defaults: Record<string, string>;
  /** How to treat a value that breaks its schema. The default is `error`. */
  schemaMismatch?: 'error' | 'warning';
}

const NEAREST_ACTIONS = 3;

/** An intent adds a module to a story, or is an ask for an agent. */
export type Recipient = 'module' | 'agent';

const kindOf = ({ agent }: Module): Recipient => (agent ? 'agent' : 'module');

/** What a person means, who sends an intent and does not say which. */
export function recipientOf({ action = '', handler }: Intent, index: ModuleIndex): Recipient {
  const meant = handler === undefined ? index.declaring(action) : [index.named(handler) ?? []].flat();
  return meant.length > 0 && meant.every(({ agent }) => agent) ? 'agent' : 'module';
}

function wrongRecipient({ url, agent }: Module, index: ModuleIndex): string {
  return agent
    ? `${index.nameOf(url)} is an agent, so it cannot be added to a story. Send the intent with ask().`
    : `${index.nameOf(url)} is not an agent, so it cannot be asked. Add it to the story, or name it under "agents" in storyscope.json.`;
}

export function resolve(
  intent: Intent,
  index: ModuleIndex,
  settings: ResolverSettings,
  findEntity: FindEntity = () => undefined,
  recipient = recipientOf(intent, index),
): Resolution {
  let offered: Map<string, string[]>;
  try {
    offered = offeredByAll(intent.parameters, findEntity);
  } catch (error) {
    const { status, message } = failureOf(error);
    return failed(status, message);
  }
  const { action, handler } = intent;
  const matchOf = (module: Module): Match | undefined =>
    action === undefined ? undefined : bestMatch(module, action, offered, settings.matching);

  const module = handler === undefined ? undefined : index.named(handler);
  if (handler !== undefined && !module) return failed('UNKNOWN_HANDLER', index.explain(handler));
  if (module && kindOf(module) !== recipient) return failed('UNKNOWN_HANDLER', wrongRecipient(module, index));
  let resolution: Resolution;
  if (module) resolution = tryHandler(module, action, matchOf(module), index);
  else if (action === undefined) return failed('INVALID_COMMAND', 'An intent needs an action or a handler.');
  else resolution = search(action, index, settings, matchOf, recipient);
  if (resolution.status !== 'OK' || index.schemas.size === 0) return resolution;

  const values = Object.entries(intent.parameters ?? {}).map(([name, { value, entity }]) => ({
    name,
    types: offered.get(name) ?? [],
    value: entity === undefined ? value : findEntity(entity)?.data,
  }));
  const filterOf = (url: string): IntentFilter | undefined => {
    const candidate = index.get(url);
    return candidate && matchOf(candidate)?.filter;
  };
  return withSchemas(resolution, values, filterOf, index.schemas, settings.schemaMismatch ?? 'error');
}

function tryHandler(
  { url }: Module,
  action: string | undefined,
  match: Match | undefined,
  index: ModuleIndex,
): Resolution {
  if (match && match.reasons.length > 0) {
    const message = `The handler ${index.nameOf(url)} ${match.reasons.map((reason) => reason.message).join(' It ')}`;
    return { ...failed('NO_MODULES_FOUND', message), rejected: [{ url, reasons: match.reasons }] };
  }
  const warnings = lenientWarnings(url, match);
  if (action !== undefined && !match)
    warnings.push(
      `${index.nameOf(url)} does not declare ${quote(action)}; it gets the intent because it is the handler.`,
    );
  const candidates = [{ url, why: 'named as the handler' }];
  return { status: 'OK', candidates, rejected: [], nearestActions: [], warnings };
}

function search(
  action: string,
  index: ModuleIndex,
  settings: ResolverSettings,
  matchOf: (module: Module) => Match | undefined,
  recipient: Recipient,
): Resolution {
  const preferred = own(settings.defaults, action);
  const defaultUrl = preferred === undefined ? undefined : index.named(preferred)?.url;
  const fitting: { url: string; match: Match; rank: number }[] = [];
  const rejected: Resolution['rejected'] = [];

  for (const module of index.declaring(action)) {
    const { url } = module;
    const match = kindOf(module) === recipient ? matchOf(module) : undefined;
    if (!match) continue;
    const rank = match.leftOut.length === 0 ? 1 : 2;
    if (match.reasons.length > 0) rejected.push({ url, reasons: match.reasons });
    else fitting.push({ url, match, rank: url === defaultUrl ? 0 : rank });
  }
  for (const { url, problem } of index.invalidDeclaring(action)) {
    rejected.push({
      url,
      reasons: [{ code: 'invalid-manifest', message: `has an error in its manifest. ${problem}` }],
    });
  }
  if (fitting.length === 0) return nothingFits(action, rejected, index);

  // The index lists modules by URL, and the sort is stable.
  fitting.sort((a, b) => a.rank - b.rank);
  const why = (rank: number, position: number): string => {
    if (rank === 0) return 'the default for this action';
    if (fitting.length === 1) return 'the only match';
    if (rank === 2) return 'matches only leniently';
    if (position > 0)
      return fitting[0]?.rank === 0 ? 'matches, but is not the default' : 'matches, but comes later by URL';
    return fitting[1]?.rank === 1 ? 'the first match by URL' : 'the only complete match';
  };
  return {
    status: 'OK',
    candidates: fitting.map(({ url, rank }, position) => ({ url, why: why(rank, position) })),
    rejected,
    nearestActions: [],
    warnings: fitting.flatMap(({ url, match }) => lenientWarnings(url, match)),
  };
}

function lenientWarnings(url: string, match: Match | undefined): string[] {
  if (!match || match.leftOut.length === 0) return [];
  return [
    `${url} declares ${listOf(match.leftOut.map(quote), 'and')}, which the intent leaves out; lenient matching allows that.`,
  ];
}

function nothingFits(action: string, rejected: Resolution['rejected'], index: ModuleIndex): Resolution {
  const [first] = rejected;
  if (first) {
    const others =
      rejected.length > 1 ? ` ${plural(rejected.length - 1, 'other module')} did not fit either.` : '';
    const message = `No module can handle ${quote(action)} with these parameters: ${index.nameOf(first.url)} ${first.reasons[0]?.message}${others}`;
    return { ...failed('NO_MODULES_FOUND', message), rejected };
  }
  const [other] = index.declaring(action);
  if (other) return failed('NO_MODULES_FOUND', wrongRecipient(other, index));
  const nearestActions = actionsLike(action, index);
  const hint = nearestActions.length > 0 ? ` Did you mean ${listOf(nearestActions.map(quote), 'or')}?` : '';
  const message = `No module declares the action ${quote(action)}.${hint}${hintOfModuleWithoutActions(action, index)}`;
  return { ...failed('NO_MODULES_FOUND', message), nearestActions };
}

/** A misspelt key can leave a module with no actions. Points to such a module if the action contains its name. */
function hintOfModuleWithoutActions(action: string, index: ModuleIndex): string {
  const words = action.split('.');
  const suspect = index.modules.find(
    ({ url, intentFilters }) => intentFilters.length === 0 && words.includes(index.nameOf(url)),
  );
  return suspect ? ` ${index.nameOf(suspect.url)} declares no action at all: check its manifest.` : '';
}

/** Actions within a few typos, then those with the same last word: `navigate` for `com.fuchsia.navigate`. */
function actionsLike(action: string, index: ModuleIndex): string[] {
  const lastWord = (name: string): string => name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  const known = [...index.actions()];
  const namesakes = known.filter((other) => lastWord(other) === lastWord(action));
  return [...new Set([...nearest(action, known, NEAREST_ACTIONS), ...namesakes])].slice(0, NEAREST_ACTIONS);
}

function failed(status: Status, message: string): Resolution {
  return { status, message, candidates: [], rejected: [], nearestActions: [], warnings: [] };
}
