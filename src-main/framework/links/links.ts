import { toList } from '../../common/collections.js';
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { sameJson } from '../../common/json/same-json.js';
import { STRING_TYPE } from '../../common/string-type.js';
import { didYouMean } from '../../common/text/nearest.js';
import { listOf, quote } from '../../common/text/words.js';
import { invalidCommand, StoryscopeError, type Failure } from '../../protocol/errors.js';
import type { InstancePath, Json, LinkContent } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { statedTypes } from '../resolving/parameter-types.js';
import { mismatchOf, takenAs, violationsOf, type TypeSchemas } from '../resolving/type-checks.js';
import { errorFor, refusalOf } from '../running/mismatches.js';
import { readsRemoved, skipsWrite } from '../running/repeated-calls.js';
import type { Story } from '../running/story.js';
import { NO_RULE, parameterLinks, type LinkRule } from './link-rules.js';
import { write, type WriteResult } from './link-writes.js';

export interface LinkAddress {
  path: InstancePath;
  name: string;
  own?: boolean;
  pointer?: string;
}

/** The writer of a link. The console has an empty path, and may write whatever the link's direction is. */
export interface Writer {
  from: InstancePath;
  cause?: number;
}

/** Has a value or an entity. With neither, it erases. */
export interface LinkChange {
  value?: Json;
  type?: string | string[];
  entity?: string;
  /** The value was made from the link's current one, so it overwrites nothing. */
  isUpdate?: boolean;
}

/** Like `readLink`, but a link or instance that does not exist reads as empty. */
export function peekLink(story: Story, address: LinkAddress, { evenIfRemoved = false } = {}): LinkContent {
  const { path, name, own = false, pointer = '' } = address;
  const steps = parsePointer(pointer);
  const lane = story.log.state.lanes.get(laneOf(path));
  const content = lane && (evenIfRemoved || !lane.removed) ? story.now.link(lane, name, own) : {};
  return steps.length === 0 ? content : { value: getAt(content.value, steps) };
}

export function readLink(story: Story, address: LinkAddress, reader: Writer): LinkContent {
  const evenIfRemoved = readsRemoved(story, address.path, reader);
  if (!evenIfRemoved) ruleOf(story, address);
  return peekLink(story, address, { evenIfRemoved });
}

/** A number that changes whenever the link's value may have. */
export function versionOf(story: Story, address: LinkAddress): number {
  const { lanes, entities } = story.log.state;
  const lane = lanes.get(laneOf(address.path));
  const written = address.own
    ? lane?.ownLinks.get(address.name)
    : (lane?.links.get(address.name) ?? lane?.latestIntent);
  return Math.max(written ?? 0, entities.get(peekLink(story, address).entity ?? '') ?? 0);
}

export function writeLink(
  story: Story,
  address: LinkAddress,
  change: LinkChange,
  { from, cause }: Writer,
): void {
  const { path, name, own = false, pointer = '' } = address;
  if (skipsWrite(story, address, change, { from, cause })) return;
  const rule = ruleOf(story, address);
  const current = peekLink(story, { ...address, pointer: '' });
  const { allowed } = rule;
  const { schemas } = story.index;
  const keptTypes = current.type === undefined ? (allowed ?? []) : takenAs(toList(current.type), allowed);
  const type = change.type ?? (pointer === '' ? typeOfText(schemas, keptTypes, change.value) : undefined);
  const steps = parsePointer(pointer);
  const { content, stated, written } = contentAfter(story, current, steps, { ...change, type });
  const refuse = (error: Failure, types: object = {}): never => {
    story.log.append({ kind: 'link-refused', path, from, name, error, ...types, cause });
    throw new StoryscopeError(error.status, error.message, { ...types });
  };

  const byInstance = from.length === path.length;
  if (from.length > 0 && rule.direction === (byInstance ? 'input' : 'output')) {
    const writer = byInstance ? 'the parent' : 'the module itself';
    refuse({
      status: 'UNAUTHORIZED',
      message: `The template makes ${quote(name)} an ${rule.direction}, so only ${writer} may write it.`,
    });
  }
  if (allowed && stated && !stated.some((type) => allowed.includes(type))) {
    const message = `The link ${quote(name)} takes ${listOf(allowed, 'or')}, not ${listOf(stated, 'or')}.`;
    refuse({ status: 'TYPE_MISMATCH', message }, { expected: allowed, actual: stated });
  }

  const value = content.entity === undefined ? content.value : story.findEntity(content.entity)?.data;
  // An own link that held a string before may hold any other value now.
  const types = stated ? takenAs(stated, allowed) : keptTypes.filter((kept) => !own || kept !== STRING_TYPE);
  const mismatch = mismatchOf(schemas, types, value, `The link ${quote(name)}`);
  const error = refusalOf(mismatch, story.context.workspace);
  if (error) {
    story.log.append({ kind: 'link-refused', path, from, name, error, mismatch, refused: value, cause });
    throw errorFor(error, mismatch);
  }

  const firstFitting = (): string | undefined =>
    allowed?.find((one) => value === undefined || violationsOf(schemas, one, value).length === 0) ??
    allowed?.[0];
  const next = content.entity === undefined ? { ...content, type: content.type ?? firstFitting() } : content;
  const unchanged =
    next.entity === current.entity &&
    (next.entity !== undefined ||
      (written?.isSame && (own || sameJson(next.type, current.type ?? next.type))));
  const lane = story.lane(path);
  const race = story.overwrites.ofLink(lane, name, own, pointer, cause);
  const overwrote = change.isUpdate ? undefined : race;
  if (unchanged) return;
  const base = (own ? lane.ownLinks : lane.links).get(name);
  const length = written?.length;
  story.log.append(
    { kind: 'link', path, from, name, own, pointer, content: next, mismatch, overwrote, cause },
    base === undefined || length === undefined ? undefined : { base, value: change.value, length },
  );
}

/** For a string: the link's current type whose schema accepts strings. Otherwise the string type applies. */
function typeOfText(schemas: TypeSchemas, kept: string[], value: Json | undefined): string | undefined {
  if (typeof value !== 'string') return undefined;
  return kept.find(
    (type) => typeof schemas.get(type) === 'object' && !violationsOf(schemas, type, value)[0]?.wrongKind,
  );
}

/** The content after a change, and the types that the change states, if any. */
function contentAfter(
  story: Story,
  current: LinkContent,
  steps: string[],
  { value, type, entity }: LinkChange,
): { content: LinkContent; stated?: string[]; written?: WriteResult } {
  if (steps.length > 0 && (entity ?? current.entity) !== undefined) {
    throw invalidCommand('An entity fills a whole link, so it cannot be written at or through a pointer.');
  }
  if (entity !== undefined) return { content: { entity }, stated: story.now.entity(entity).types };

  const written = write(current.value, steps, value);
  const { document } = written;
  const restates = steps.length === 0 || steps[0] === '@type';
  const inDocument = restates ? statedTypes(document) : undefined;
  const stated = type === undefined ? inDocument : toList(type);
  const newType = stated?.length === 1 ? stated[0] : stated;
  return { content: { type: newType ?? current.type, value: document }, stated, written };
}

function ruleOf(story: Story, { path, name, own }: LinkAddress): LinkRule {
  const lane = story.lane(path);
  if (own) return NO_RULE;
  if (lane.isAgent)
    throw invalidCommand(
      'An agent has only own links. Each ask has its own parameters: read them from the intent.',
    );
  const rules = parameterLinks(story.now, lane, story.index);
  const rule = rules.get(name);
  if (rule) return rule;
  const hint =
    didYouMean(name, rules.keys()) ||
    ` It has ${rules.size === 0 ? 'none' : listOf([...rules.keys()].map(quote), 'and')}.`;
  throw invalidCommand(`${quote(laneOf(path))} has no parameter ${quote(name)}, and so no such link.${hint}`);
}
