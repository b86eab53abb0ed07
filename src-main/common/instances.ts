import type { InstanceDescription, Life, StoryDescription } from '../protocol/schemas/stories.js';

const LANE_COLORS = 8;

/** The latest life of an instance that had begun by an event. */
export function lifeAt({ lives }: InstanceDescription, seq: number): Life | undefined {
  for (let index = lives.length - 1; index >= 0; index--) {
    const life = lives[index];
    if (life && life.from <= seq) return life;
  }
  return undefined;
}

/** A module has one colour throughout a story, on the timeline and on the Stage. */
export function moduleColors(story: StoryDescription): (url: string) => string {
  const lives = story.instances.flatMap((instance) => instance.lives).sort((a, b) => a.from - b.from);
  const order = new Map([...new Set(lives.map(({ url }) => url))].map((url, index) => [url, index]));
  return (url) => `var(--lane-${(order.get(url) ?? 0) % LANE_COLORS})`;
}
