import { toList } from '../../common/collections.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand, storageFailed } from '../../protocol/errors.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import {
  own,
  type Entity,
  type Intent,
  type LinkContent,
  type Parameter,
  type View,
} from '../../protocol/values.js';
import { statedTypes } from '../resolving/parameter-types.js';
import type { Lane, StoryState } from './fold.js';

/** A story's state after one event, with access to the payloads that the state refers to. */
export class Moment {
  constructor(
    readonly state: StoryState,
    private readonly fetch: (seq: number) => StoryEvent | undefined,
  ) {}

  /** The lanes whose instances have not been removed. */
  get lanes(): [string, Lane][] {
    return [...this.state.lanes].filter(([, lane]) => !lane.removed);
  }

  latestIntent(lane: Lane): Intent {
    if (lane.isAgent) return {};
    const event = this.fetch(lane.latestIntent);
    if (event && 'intent' in event) return event.intent;
    throw storageFailed(`Event ${lane.latestIntent} is missing from the story's database.`);
  }

  /** What an instance has now, and is given when it starts again: its latest intent, with what its links hold. */
  currentIntent(lane: Lane): Intent {
    const intent = this.latestIntent(lane);
    if (lane.links.size === 0) return intent;
    const written = [...lane.links].map(([name, seq]): [string, Parameter] => {
      const event = this.fetch(seq);
      return [name, event?.kind === 'link' ? event.content : {}];
    });
    return { ...intent, parameters: { ...intent.parameters, ...Object.fromEntries(written) } };
  }

  /** The `released` event of an intent that was edited at a breakpoint. */
  editOf({ seq }: StoryEvent): EventOf<'released'> | undefined {
    const released = this.state.edits.get(seq);
    const event = released === undefined ? undefined : this.fetch(released);
    return event?.kind === 'released' ? event : undefined;
  }

  /** An intent's event with the edit that it got at a breakpoint. Any other event is returned as it is. */
  asDelivered<Event extends StoryEvent>(event: Event): Event {
    const edit = this.editOf(event);
    return edit ? { ...event, intent: edit.intent } : event;
  }

  view(lane: Lane): View | null {
    const event = lane.view === null ? undefined : this.fetch(lane.view);
    return event?.kind === 'view' ? event.view : null;
  }

  /** What a page of the lane's present life showed last. */
  reading(lane: Lane, page: string): EventOf<'reading'> | undefined {
    const seq = lane.pages.get(page)?.reading;
    const event = seq ? this.fetch(seq) : undefined;
    return event?.kind === 'reading' ? event : undefined;
  }

  findEntity(reference: string): Entity | undefined {
    const event = this.fetch(this.state.entities.get(reference) ?? 0);
    return event?.kind === 'entity' ? { reference, types: event.types, data: event.data } : undefined;
  }

  entity(reference: string): Entity {
    const entity = this.findEntity(reference);
    if (entity) return entity;
    throw invalidCommand(`${quote(reference)} is no entity of this story.`);
  }

  /** A link's content: the last write since the latest intent, or else that intent's parameter. */
  link(lane: Lane, name: string, isOwn: boolean): LinkContent {
    const written = (isOwn ? lane.ownLinks : lane.links).get(name);
    const event = written === undefined ? undefined : this.fetch(written);
    let content: LinkContent = {};
    if (event?.kind === 'link') content = event.content;
    else if (!isOwn && lane.hasIntent) content = own(this.latestIntent(lane).parameters, name) ?? {};
    const entity = content.entity === undefined ? undefined : this.findEntity(content.entity);
    const inValue = isOwn ? undefined : statedTypes(content.value);
    const types = entity?.types ?? (content.type === undefined ? inValue : toList(content.type));
    return {
      type: types?.length === 1 ? types[0] : types,
      value: entity ? entity.data : content.value,
      entity: content.entity,
    };
  }
}
