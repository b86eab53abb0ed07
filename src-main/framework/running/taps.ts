import { didYouMean } from '../../common/text/nearest.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand, invalidMod } from '../../protocol/errors.js';
import { MAX_NAME_LENGTH } from '../../protocol/limits.js';
import type { EventOf } from '../../protocol/schemas/events.js';
import type { InstancePath, Json, PageTap, View } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import type { Lane } from '../state/fold.js';
import { deliverPrepared, type Preparation } from './prepared-delivery.js';
import type { Story } from './story.js';

/** The visible label of the tapped control or list item. Throws if the view has no such control. */
function labelOf(view: View, { id, value }: PageTap): string {
  const controls = view.flatMap((block) => ('id' in block && block.type !== 'page' ? [block] : []));
  const block = controls.find((control) => control.id === id);
  if (!block) {
    const ids = controls.map((control) => control.id);
    throw invalidCommand(`The view has no control ${quote(id)}.${didYouMean(id, ids)}`);
  }
  if (block.type === 'button' && (value === undefined || typeof value === 'string')) return block.label;
  if (typeof value !== 'string')
    throw invalidCommand(`A tap on the ${block.type} ${quote(id)} needs a string as its "value".`);
  if (block.type !== 'list') return block.label;
  const item = block.items.find((candidate) => (candidate.id ?? candidate.title) === value);
  if (item) return item.title;
  throw invalidCommand(`The list ${quote(id)} has no item ${quote(value)}.`);
}

export interface TapRequest extends PageTap {
  page?: string;
  unprompted?: boolean;
  /** The page's latest gesture is its cause. */
  gesture?: 'immediate' | 'recent';
}

/** The page that the tap came from: `page` if given, or else the view's only page unless `id` is a control's. */
function pageOf(view: View, { id, page }: TapRequest): string | undefined {
  const pages = view.flatMap((block) => (block.type === 'page' ? [block.id] : []));
  if (page === undefined) {
    const isControl = view.some((block) => block.type !== 'page' && 'id' in block && block.id === id);
    return pages.length === 1 && !isControl ? pages[0] : undefined;
  }
  if (pages.includes(page)) return page;
  throw invalidCommand(`The view has no page ${quote(page)}.${didYouMean(page, pages)}`);
}

function promptOf(
  { pages }: Lane,
  page: string,
  { unprompted, gesture }: TapRequest,
): Pick<EventOf<'tap'>, 'cause' | 'immediate' | 'unprompted'> {
  const cause = gesture && pages.get(page)?.gesture;
  if (cause) return { cause, immediate: gesture === 'immediate' || undefined };
  return { unprompted: unprompted || undefined };
}

/** Passes a tap to the module, in order with its intents, and settles with its answer. */
export function deliverTap(
  story: Story,
  path: InstancePath,
  request: TapRequest,
  prepare?: Preparation,
): Promise<Json> {
  const view = story.now.view(story.lane(path)) ?? [];
  const instance = story.occupant(path);
  if (!instance) throw invalidMod(`${quote(laneOf(path))} is not running. Resume the story first.`);
  const { id, value } = request;
  const page = pageOf(view, request);
  if (page !== undefined && id.length > MAX_NAME_LENGTH)
    throw invalidCommand(`The id of a tap is limited to ${MAX_NAME_LENGTH} characters.`);
  const said =
    page === undefined
      ? {
          label: labelOf(view, request),
          value: typeof value === 'string' ? value : undefined,
          typed: view.some((block) => block.type === 'input' && block.id === id),
        }
      : { label: id, typed: false, page, pageValue: value, ...promptOf(story.lane(path), page, request) };
  const event = story.log.append({ kind: 'tap', path, from: [], id, ...said });
  instance.repeats?.disturbed();
  const params = { id, value: page === undefined ? said.value : value };
  return deliverPrepared(instance, event, 'handleTap', params, prepare);
}
