import { getOrCreate } from '../../common/collections.js';
import type { Story } from '../running/story.js';

/** What an agent prints can arrive a little after its answer. */
const OUTPUT_LAG_MS = 500;

export interface OpenAsk {
  story: Story;
  /** The agent's lane. */
  lane: string;
  fail(message: string): void;
}

/** The asks of a profile that have no answer yet. */
export class OpenAsks {
  private readonly asks = new Set<OpenAsk>();
  /** For each agent's lane, the stories that it has answered lately, with the time. */
  private readonly answered = new Map<string, Map<Story, number>>();

  add(ask: OpenAsk): void {
    this.asks.add(ask);
  }

  /** Returns whether the ask was still open. */
  delete(ask: OpenAsk): boolean {
    getOrCreate(this.answered, ask.lane, () => new Map<Story, number>()).set(
      ask.story,
      ask.story.log.clock.now(),
    );
    return this.asks.delete(ask);
  }

  fail(story: Story, message: string): void {
    for (const ask of [...this.asks]) if (ask.story === story) ask.fail(message);
    for (const stories of this.answered.values()) stories.delete(story);
  }

  /** The story that an agent is working for, if there is just one. */
  onlyAskerOf(lane: string): Story | undefined {
    const askers = new Set([...this.asks].filter((ask) => ask.lane === lane).map(({ story }) => story));
    for (const [story, time] of this.answered.get(lane) ?? [])
      if (story.log.clock.now() < time + OUTPUT_LAG_MS) askers.add(story);
    return askers.size === 1 ? [...askers][0] : undefined;
  }
}
