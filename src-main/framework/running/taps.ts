import { didYouMean } from '../../common/nearest.js';
import { quote } from '../../common/words.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { InstancePath, Json, Tap, View } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import { deliverPrepared, type Preparation } from './prepared-delivery.js';
import type { Story } from './story.js';

/** What a person would say was tapped. It throws unless the view has that control. */
function labelOf(view: View, { id, value }: Tap): string {
  const controls = view.filter((block) => 'id' in block);
  const block = controls.find((control) => control.id === id);
  if (!block)
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `The view has no control ${quote(id)}.${didYouMean(
        id,
        controls.map((control) => control.id),
      )}`,
    );
  if (block.type === 'button') return block.label;
  if (value === undefined)
    throw new StoryscopeError('INVALID_COMMAND', `A tap on the ${block.type} ${quote(id)} needs a "value".`);
  if (block.type === 'input') return block.label;
  const item = block.items.find((candidate) => (candidate.id ?? candidate.title) === value);
  if (item) return item.title;
  throw new StoryscopeError('INVALID_COMMAND', `The list ${quote(id)} has no item ${quote(value)}.`);
}

/** Passes a tap to the module, in order with its intents, and settles with its answer. */
export function tap(
  story: Story,
  path: InstancePath,
  { id, value }: Tap,
  prepare?: Preparation,
): Promise<Json> {
  const view = story.now.view(story.lane(path)) ?? [];
  const instance = story.occupant(path);
  if (!instance)
    throw new StoryscopeError(
      'INVALID_MOD',
      `${quote(laneOf(path))} is not running. Resume the story first.`,
    );
  const label = labelOf(view, { id, value });
  const typed = view.some((block) => block.type === 'input' && block.id === id);
  return deliverPrepared(
    instance,
    story.log.append({ kind: 'tap', path, from: [], id, value, label, typed }),
    'handleTap',
    { id, value },
    prepare,
  );
}
