import { truncate } from '../../common/text/words.js';
import { createEntity, editEntity } from '../../framework/links/entities.js';
import { peekLink, readLink, versionOf, writeLink } from '../../framework/links/links.js';
import { entitiesOf, linksOf } from '../../framework/queries/links-and-entities.js';
import { describeRejection } from '../../framework/running/rejection.js';
import { invalidCommand } from '../../protocol/errors.js';
import { MAX_NOTE_LENGTH } from '../../protocol/limits.js';
import type { linkMethods } from '../../protocol/methods/links.js';
import { targetOf } from '../calls/scope.js';
import { endWatch, startWatch } from '../calls/session-watches.js';
import type { MethodHandlers } from '../services.js';

export const linkHandlers = {
  'link.get': (params, { framework }, { caller }) => {
    const target = targetOf(caller, params, framework);
    const address = { ...params, path: target.path };
    const content = readLink(target.story, address, target);
    return params.withVersion ? { ...content, version: versionOf(target.story, address) } : content;
  },

  'link.update': ({ value, version, ...params }, { framework }, { caller }) => {
    const target = targetOf(caller, params, framework);
    const address = { ...params, path: target.path };
    const written = versionOf(target.story, address) === version;
    if (written) writeLink(target.story, address, { value, isUpdate: true }, target);
    return { written };
  },

  'link.set': (params, { framework }, { caller }) => {
    if ((params.value === undefined) === (params.entity === undefined))
      throw invalidCommand('params: give either a "value" or an "entity".');
    const target = targetOf(caller, params, framework);
    writeLink(target.story, { ...params, path: target.path }, params, target);
  },

  'link.erase': (params, { framework }, { caller }) => {
    const target = targetOf(caller, params, framework);
    writeLink(target.story, { ...params, path: target.path }, {}, target);
  },

  'link.watch': (params, { framework }, call) => {
    const { story, path, from } = targetOf(call.caller, params, framework);
    const self = call.caller.role === 'module' ? from : null;
    startWatch(story, params.watch, { path, self, read: () => peekLink(story, { ...params, path }) }, call);
  },

  'watch.threw': (params, { framework }, { caller }) => {
    const { story, path, cause } = targetOf(caller, params, framework);
    const launched = story.log.journal.event(story.lane(path).life.from)?.time ?? 0;
    const message = describeRejection(path, 'change', truncate(params.message, MAX_NOTE_LENGTH));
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
    const target = targetOf(caller, params, framework);
    editEntity(target.story, params.reference, params.data, target);
  },

  'entity.watch': (params, { framework }, call) => {
    const { story } = targetOf(call.caller, params, framework);
    const read = (): object => ({ data: story.now.entity(params.reference).data });
    startWatch(story, params.watch, { path: [], self: null, read }, call);
  },

  'story.links': ({ story, at, lane }, { framework }) => {
    const moment = framework.get(story).at(at);
    return { links: linksOf(moment, framework.get(story).index, lane), entities: entitiesOf(moment) };
  },
} satisfies MethodHandlers<typeof linkMethods>;
