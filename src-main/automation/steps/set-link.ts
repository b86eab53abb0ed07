import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { quote } from '../../common/text/words.js';
import { pathOf } from '../../framework/paths.js';
import { invalidCommand } from '../../protocol/errors.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import type { Given, KindOfStep, StepContext } from './kind.js';

async function write(
  { name, own, pointer, type, value, entity, entityData }: Given<'setLink'>,
  { observer: { call, story }, lane }: StepContext,
): Promise<unknown> {
  const link = { story, path: pathOf(lane), name, own, pointer };
  if (entityData === undefined)
    return value === undefined && entity === undefined
      ? call('link.erase', link)
      : call('link.set', { ...link, type, value, entity });
  const { entity: reference } = await call('link.get', link);
  if (reference === undefined) throw invalidCommand(`The link ${quote(name)} holds no entity.`);
  return call('entity.set', { story, reference, data: entityData });
}

export const setLinkStep: KindOfStep<'setLink'> = {
  title: ({ name }, subject) => `Set the link ${quote(name)} of ${subject}`,
  needsRunning: false,
  prepare: (given, context) => ({ act: () => write(given, context).then(() => null) }),
  record(event, { lane, byConsole, variableFor, holderOf }) {
    if (event.kind === 'entity' && event.edited && (byConsole || event.origin)) {
      const holder = holderOf(event.reference);
      return holder && escapeReferences({ ...holder, entityData: event.data });
    }
    if (event.kind !== 'link' || !(byConsole || event.origin)) return undefined;
    const { pointer, content } = event;
    const link = { of: lane, name: escapeReferences(event.name), own: event.own || undefined };
    if (content.entity !== undefined) return { ...link, entity: variableFor(content.entity) };
    const list = pointer.endsWith('/-') && getAt(content.value, parsePointer(pointer.slice(0, -2)));
    // An erased list item leaves the next in its place, so only the whole value says what happened.
    const change = Array.isArray(list)
      ? { pointer, value: list.at(-1) }
      : { type: content.type, value: content.value };
    return { ...link, ...escapeReferences(change) };
  },
  toCall({ name, own, pointer, type, value, entity, entityData }) {
    if (entity !== undefined) return { method: 'linkEntity', values: [name, entity], options: { own } };
    if (entityData !== undefined)
      return { method: 'editEntity', values: [name, entityData], options: { own } };
    if (value === undefined) return { method: 'eraseLink', values: [name], options: { own, pointer } };
    return { method: 'setLink', values: [name, value], options: { own, pointer, type } };
  },
};
