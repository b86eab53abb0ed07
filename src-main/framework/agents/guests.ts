// A story is an agent's guest from its first use of the agent until it is stopped. Meanwhile it gets copies of what
// concerns it, and never of what another story asked.
import { getOrCreate } from '../../common/collections.js';
import { storyIdIn } from '../../common/entity-references.js';
import type { EndReason, EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { LinkPatch } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { Story } from '../running/story.js';
import { isLive, type Lane } from '../state/fold.js';
import { copyEntityEdit, copyProcess, draftOf, LinkCopies, type Attribution } from './copies.js';
import { Origins } from './origins.js';

interface Guest {
  lanes: Set<string>;
  links: LinkCopies;
}

/** An agent's start needs no row where an ask's row shows it. */
const STARTS_WITH_NO_ROW = ['asked', 'watched', 'eager'];

export class Guests {
  readonly origins = new Origins();
  private readonly guests = new Map<Story, Guest>();

  /** `home` is the agents' own story, and `stories` are the others of the profile. */
  constructor(
    readonly home: Story,
    private readonly stories: ReadonlySet<Story>,
  ) {}

  has(story: Story): boolean {
    return this.guests.has(story);
  }

  /** Gives the story a lane for the agent, and brings its copies up to date. */
  join(story: Story, lane: Lane): void {
    if (story === this.home) return;
    const { path, life } = lane;
    const key = laneOf(path);
    const isBack = !this.guests.has(story);
    const guest = getOrCreate(this.guests, story, () => ({
      lanes: new Set<string>(),
      links: new LinkCopies(this.home, story),
    }));
    const isFirst = story.log.state.lanes.get(key)?.life.url !== life.url;
    if (isFirst) story.log.append({ kind: 'agent', path, url: life.url });
    if (isBack) this.catchUpEntities(story);
    guest.lanes.add(key);
    guest.links.catchUp(lane, isFirst);
    copyProcess(lane, story);
  }

  /** The agents go on, but their lifelines in this story end. */
  leave(story: Story, reason: EndReason): void {
    for (const key of this.guests.get(story)?.lanes ?? []) {
      const lane = story.log.state.lanes.get(key);
      if (!lane || !isLive(lane)) continue;
      const { path, life } = lane;
      story.log.append({ kind: 'instance', path, url: life.url, state: 'stopped', reason, folded: true });
    }
    this.guests.delete(story);
  }

  /** The story that an entity was created in, if that is still there. */
  ownerOf(reference: string): Story | undefined {
    const id = storyIdIn(reference);
    return [this.home, ...this.stories].find(({ log }) => log.journal.id === id);
  }

  /** Is told of each event of the profile's stories. */
  after(source: Story, event: StoryEvent, patch: LinkPatch | undefined): void {
    if (event.kind === 'entity' && event.edited && !event.copied) return this.spreadEdit(source, event);
    if (source !== this.home) return;
    for (const [story, guest] of this.guests) {
      const why = this.attribution(event, story);
      const isOwn = this.origins.of(event.seq)?.story === story;
      if (event.kind === 'entity-refused' && isOwn) story.log.append({ ...draftOf(event), ...why });
      if (!('path' in event) || !guest.lanes.has(laneOf(event.path))) continue;
      if (event.kind === 'instance') this.copyInstanceEvent(event, story, why);
      else if (event.kind === 'link') {
        if (!why.origin?.story || story.watches.isOn(event.path, event.name))
          guest.links.copyWrite(event, patch, why);
      } else if (event.kind === 'threw' && !why.origin) story.log.append({ ...draftOf(event), ...why });
      else if (event.kind === 'link-refused' && !why.origin) story.log.append({ ...draftOf(event), ...why });
    }
  }

  private attribution(event: StoryEvent, story: Story): Attribution {
    const origin = this.origins.of(event.seq);
    if (origin?.story === this.home && story !== this.home) return { origin: {} };
    if (origin)
      return origin.story === story ? { cause: origin.seq } : { origin: { story: origin.story.id } };
    return 'from' in event && event.from.length === 0 ? { origin: {} } : {};
  }

  private copyInstanceEvent(event: EventOf<'instance'>, story: Story, why: Attribution): void {
    if (!event.why && !isLive(story.lane(event.path))) return;
    const isQuiet = STARTS_WITH_NO_ROW.includes(event.why ?? '');
    const copy = { ...draftOf(event), folded: isQuiet || undefined, others: undefined, ...why };
    // The words of a crash may quote what the other story asked.
    const error = event.error && { ...event.error, message: 'It crashed while it served another story.' };
    story.log.append(why.origin ? { ...copy, error, thrown: undefined } : copy);
  }

  private spreadEdit(source: Story, event: EventOf<'entity'>): void {
    for (const story of [this.home, ...this.guests.keys()]) {
      if (story === source || !story.log.state.entities.has(event.reference)) continue;
      const why = source === this.home ? this.attribution(event, story) : { origin: { story: source.id } };
      copyEntityEdit(event, source, story, why);
    }
  }

  private catchUpEntities(story: Story): void {
    const { entities, creators } = story.log.state;
    for (const reference of [...entities.keys()].filter((one) => !creators.has(one))) {
      const owner = this.ownerOf(reference);
      const latest = owner?.log.journal.event(owner.log.state.entities.get(reference) ?? 0);
      if (owner && latest?.kind === 'entity')
        copyEntityEdit(latest, owner, story, { found: true, origin: latest.origin ?? {} });
    }
  }
}
