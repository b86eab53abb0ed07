import { visibleText } from '../common/text/terminal-text.js';
import { pathOf } from '../framework/paths.js';
import { statedTypes } from '../framework/resolving/parameter-types.js';
import { eventsAfter } from '../protocol/event-paging.js';
import { MAX_PAGE } from '../protocol/limits.js';
import type { Call } from '../protocol/methods/index.js';
import type { EventOf, StoryEvent } from '../protocol/schemas/events.js';
import type { InstanceDescription } from '../protocol/schemas/stories.js';
import { own, type Intent, type Json, type Parameter } from '../protocol/values.js';
import { TextWithGaps } from '../scenario-format/wildcards.js';
import { StoryHistory } from './history.js';
import { matches, type TextPattern } from './match.js';
import type { ShownView } from './view-lines.js';

/** A moment in a story, to tell what came after it. */
export interface Mark {
  seq: number;
  log: number;
}

export const BEGINNING: Mark = { seq: 0, log: 0 };

export const LOG_LINES_SHOWN = 20;

export function stateOf(instance: InstanceDescription | undefined): string {
  return instance?.removed ? 'removed' : (instance?.state ?? 'absent');
}

/** Looks at one story through the bus, and changes nothing. */
export class Observer {
  private known = new StoryHistory();

  constructor(
    readonly call: Call,
    readonly story: string,
  ) {}

  async mark(): Promise<Mark> {
    const { story } = this;
    const [{ events }, { lines }] = await Promise.all([
      this.call('story.get', { story }),
      this.call('story.logs', { story, limit: 1 }),
    ]);
    return { seq: events, log: lines[0]?.id ?? 0 };
  }

  /** Brought up to date. */
  async history(): Promise<StoryHistory> {
    const { known } = this;
    const last = known.events.at(-1);
    // The last known event is read again, to notice a story that was deleted and made anew under its name.
    let isSameStory = last === undefined;
    for await (const event of eventsAfter(this.call, this.story, last ? last.seq - 1 : 0)) {
      isSameStory ||= event.seq === last?.seq && event.time === last.time;
      if (!isSameStory) break;
      known.append(event);
    }
    if (isSameStory) return known;
    this.known = new StoryHistory();
    return this.history();
  }

  async eventsSince({ seq }: Mark): Promise<StoryEvent[]> {
    return (await this.history()).since(seq);
  }

  async instances(): Promise<InstanceDescription[]> {
    return (await this.call('story.get', { story: this.story })).instances;
  }

  async instance(lane: string): Promise<InstanceDescription | undefined> {
    return (await this.instances()).find((instance) => instance.lane === lane);
  }

  /** The lanes that a pattern names, oldest first. A wildcard stays within one name of a path. */
  async lanesLike(pattern: TextPattern): Promise<string[]> {
    const depth = pattern instanceof TextWithGaps ? pathOf(pattern.toJSON()).length : undefined;
    return (await this.instances())
      .filter(({ lane, path }) => (depth ?? path.length) === path.length && matches(pattern, lane))
      .map(({ lane }) => lane);
  }

  /** With what its pages show, if the host draws them. With `controls`, those have come to rest and list their controls. */
  async view(lane: string, controls = false): Promise<ShownView> {
    const { view, pages } = await this.call('view.read', { story: this.story, path: pathOf(lane), controls });
    return view.map((block) => (block.type === 'page' ? { ...block, content: own(pages, block.id) } : block));
  }

  async link(lane: string, name: string, isOwn: boolean): Promise<Json> {
    return (await this.linkValue(lane, name, isOwn)) ?? null;
  }

  /** Unlike `link`, it tells an empty link from one that holds null. */
  async linkValue(lane: string, name: string, isOwn: boolean): Promise<Json | undefined> {
    return (await this.call('link.get', { story: this.story, path: pathOf(lane), name, own: isOwn })).value;
  }

  /** A lane's lines since a mark, as a person sees them: all, or those that hold `text` in any letter case. */
  async logs(lane: string, since: Mark, text?: string): Promise<string[]> {
    const found: string[] = [];
    for (let after = since.log; ;) {
      const { lines } = await this.call('story.logs', { story: this.story, lane, text, after });
      found.push(...lines.map((line) => visibleText(line.text)));
      if (lines.length < MAX_PAGE) return found;
      after = lines.at(-1)?.id ?? after;
    }
  }

  /** The last few of those lines, and how many of the lane's were never kept. */
  async endOfLog(lane: string, since: Mark): Promise<{ lines: string[]; dropped: number }> {
    const { call, story } = this;
    const { lines, dropped } = await call('story.logs', { story, lane, limit: LOG_LINES_SHOWN });
    return {
      lines: lines.filter(({ id }) => id > since.log).map(({ text }) => visibleText(text)),
      dropped: dropped.find((count) => count.lane === lane)?.lines ?? 0,
    };
  }

  /** An intent as its module sees it: each parameter with its type, and an entity with its data. */
  async spelledOut({ intent }: EventOf<'intent' | 'redelivery' | 'released' | 'ask'>): Promise<Intent> {
    const parameters = Object.entries(intent.parameters ?? {}).map(
      async ([name, given]): Promise<[string, Parameter]> => {
        const entity =
          given.entity === undefined
            ? undefined
            : await this.call('entity.get', { story: this.story, reference: given.entity });
        const types = entity?.types ?? statedTypes(given.value);
        const type = given.type ?? (types?.length === 1 ? types[0] : types);
        return [name, { ...given, type, value: entity ? entity.data : given.value }];
      },
    );
    return { ...intent, parameters: Object.fromEntries(await Promise.all(parameters)) };
  }

  /** Whether a person has the story stopped at a breakpoint or in a debugger, where no timeout should run. */
  async isBeingDebugged(): Promise<boolean> {
    const { held, paused, instances } = await this.call('story.get', { story: this.story });
    return (
      held.length + paused.length > 0 ||
      instances.some(
        ({ runner, state, unresponsive, inspector }) =>
          (runner === 'debug' && state === 'starting') || ((runner ?? inspector) !== null && unresponsive),
      )
    );
  }
}
