import type { Caller } from '../../bus/tokens.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Framework } from '../../framework/framework.js';
import { createEntity, editEntity } from '../../framework/links/entities.js';
import { peekLink, readLink, versionOf, writeLink } from '../../framework/links/links.js';
import { laneOf } from '../../framework/paths.js';
import { entitiesOf, linksOf } from '../../framework/queries/links-and-entities.js';
import { describeRejection } from '../../framework/running/rejection.js';
import { invalidCommand } from '../../protocol/errors.js';
import { MAX_NOTE_LENGTH } from '../../protocol/limits.js';
import type { linkMethods } from '../../protocol/methods/links.js';
import type { InstancePath } from '../../protocol/values.js';
import { targetOf, type Target } from '../calls/scope.js';
import { endWatch, startWatch } from '../calls/session-watches.js';
import { forChange, forEntityEdit, locateInstance } from '../profiles/agent-targets.js';
import type { MethodHandlers } from '../services.js';

interface LinkCall {
  story?: string;
  path: InstancePath;
  name: string;
  own?: boolean;
  agent?: string;
  cause?: number;
}

/** An agent has only own links, so a call about one need not say so. */
function linkAt<Params extends LinkCall>(params: Params, target: Target): Target & { address: Params } {
  const { story, path } = target;
  const own = params.own || story.log.state.lanes.get(laneOf(path))?.isAgent;
  return { ...target, address: { ...params, path, own: target.from.length === 0 ? own : params.own } };
}

/** A module reads an agent's link from its story's copy, which is brought up to date first. */
function linkToRead<Params extends LinkCall>(
  params: Params,
  framework: Framework,
  caller: Caller,
): Target & { address: Params } {
  const target = targetOf(caller, params, framework);
  const { story, path } = target;
  if (params.agent === undefined)
    return linkAt(params, { ...target, ...locateInstance(framework, story, path) });
  const { agents } = framework.profileOf(story);
  return {
    ...target,
    address: { ...params, own: true, path: agents.join(story, agents.urlOf(params.agent)) },
  };
}

function linkToWrite<Params extends LinkCall>(
  params: Params,
  framework: Framework,
  caller: Caller,
): Target & { address: Params } {
  return linkAt(params, forChange(framework, targetOf(caller, params, framework)));
}

export const linkHandlers = {
  'link.get': (params, { framework }, { caller }) => {
    const { story, address, ...reader } = linkToRead(params, framework, caller);
    const content = readLink(story, address, reader);
    return params.withVersion ? { ...content, version: versionOf(story, address) } : content;
  },

  'link.update': ({ value, version, ...params }, { framework }, { caller }) => {
    const { story, address, ...writer } = linkToWrite(params, framework, caller);
    const written = versionOf(story, address) === version;
    if (written) writeLink(story, address, { value, isUpdate: true }, writer);
    return { written };
  },

  'link.set': (params, { framework }, { caller }) => {
    if ((params.value === undefined) === (params.entity === undefined))
      throw invalidCommand('params: give either a "value" or an "entity".');
    const { story, address, ...writer } = linkToWrite(params, framework, caller);
    writeLink(story, address, params, writer);
  },

  'link.erase': (params, { framework }, { caller }) => {
    const { story, address, ...writer } = linkToWrite(params, framework, caller);
    writeLink(story, address, {}, writer);
  },

  'link.watch': (params, { framework }, call) => {
    const { story, address, from } = linkToRead(params, framework, call.caller);
    const { agents } = framework.profileOf(story);
    if (params.agent !== undefined) agents.start(agents.urlOf(params.agent), 'watched');
    const self = call.caller.role === 'module' ? from : null;
    const { path, name: link } = address;
    startWatch(story, params.watch, { path, link, self, read: () => peekLink(story, address) }, call);
  },

  'watch.threw': (params, { framework }, { caller }) => {
    const { story, path, cause } = targetOf(caller, params, framework);
    const launched = story.log.journal.event(story.lane(path).life.from)?.time ?? 0;
    const words = truncate(params.message, MAX_NOTE_LENGTH);
    const message = params.uncaught
      ? `${quote(laneOf(path))} threw outside any handler: ${words}`
      : describeRejection(path, 'change', words);
    const thrown = params.stack ? story.context.launcher.readThrown(params.stack, launched) : undefined;
    story.log.append({ kind: 'threw', path, error: { status: 'HANDLER_REJECTED', message }, thrown, cause });
  },

  unwatch: ({ watch }, _services, { session }) => endWatch(session, watch),

  'entity.create': (params, { framework }, { caller }) => {
    if (caller.role === 'console' && params.story !== undefined) framework.open(params.story);
    const target = targetOf(caller, params, framework);
    return { reference: createEntity(target.story, params.type, params.data, target) };
  },

  'entity.get': (params, { framework }, { caller }) =>
    targetOf(caller, params, framework).story.now.entity(params.reference),

  'entity.set': (params, { framework }, { caller }) => {
    const target = forEntityEdit(framework, targetOf(caller, params, framework), params.reference);
    editEntity(target.story, params.reference, params.data, target);
  },

  'entity.watch': (params, { framework }, call) => {
    const { story } = targetOf(call.caller, params, framework);
    const read = (): object => ({ data: story.now.entity(params.reference).data });
    startWatch(story, params.watch, { path: [], self: null, read }, call);
  },

  'story.links': ({ story, at, lane }, { framework }) => {
    const found = framework.get(story);
    const moment = found.at(at);
    const links = linksOf(moment, found.index, lane);
    const { home } = framework.profileOf(found).agents;
    if (at !== undefined || !home || found.hostsAgents || found.readOnly)
      return { links, entities: entitiesOf(moment) };
    // The story's copies of the links that it does not watch may be out of date.
    const isAgents = (link: { lane: string }): boolean => moment.state.lanes.get(link.lane)?.isAgent === true;
    const current = linksOf(home.now, found.index, lane).filter(isAgents);
    return { links: [...links.filter((link) => !isAgents(link)), ...current], entities: entitiesOf(moment) };
  },
} satisfies MethodHandlers<typeof linkMethods>;
